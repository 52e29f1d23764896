namespace EpiFlow.Pipelines.Runs.History;

/// <summary>The commands that can be scheduled. Each keeps a history of its own.</summary>
internal enum TaskKind
{
    Run,
    Backtest,
}

internal enum Outcome
{
    Published,

    /// <summary>There was nothing new, which is a success.</summary>
    Unchanged,
    NotConverged,
    Failed,

    /// <summary>It was stopped, and a later run took its place.</summary>
    Interrupted,
}

/// <summary>How one run ended.</summary>
/// <param name="Outcome">In a word.</param>
/// <param name="Run">The published run that holds its results, if any.</param>
/// <param name="Message">Why it did not succeed or, if it did, what needs attention in its result.</param>
internal sealed record Verdict(Outcome Outcome, string? Run = null, string? Message = null)
{
    public bool Succeeded => Outcome is Outcome.Published or Outcome.Unchanged;
}

/// <summary>A run that has ended, on the machine <c>Node</c>. A run is known by its start.</summary>
internal sealed record HistoryEntry(
    DateTimeOffset Started, DateTimeOffset Ended, bool Scheduled, string Node, Outcome Outcome, string? Run, string? Message);

/// <summary>A scheduled run that has not ended, and how often its work has been taken up again after a node stopped.</summary>
internal sealed record Unfinished(DateTimeOffset Started, int Recoveries);

/// <summary>What the scheduler last said it would do. <c>NextFiring</c> is null once the line has no more firings.</summary>
internal sealed record Timetable(string Cron, string TimeZone, DateTimeOffset? NextFiring);
