namespace EpiFlow.Pipelines.Runs.History;

/// <summary>What has become of a pipeline's runs, and what is to come.</summary>
internal sealed record RunHistory
{
    public const int CurrentFormat = 1;
    public const int MaxKept = 100;

    public int Format { get; init; } = CurrentFormat;

    public Timetable? Schedule { get; init; }

    public Unfinished? UnderWay { get; init; }

    /// <summary>Kept apart, since failures can push the last success out of <see cref="Runs"/>.</summary>
    public DateTimeOffset? LastSuccess { get; init; }

    /// <summary>The newest first.</summary>
    public IReadOnlyList<HistoryEntry> Runs { get; init; } = [];

    /// <summary>The keys of the present problems that the webhook has been told of.</summary>
    public IReadOnlyList<string> Alerted { get; init; } = [];

    /// <summary>The hash of the last forecast that was announced.</summary>
    public string? Announced { get; init; }

    public bool HasEnded(DateTimeOffset started) => Runs.Any(run => run.Scheduled && run.Started == started);

    /// <summary>Adds a run that ended on this machine, with no secret in its message.</summary>
    public RunHistory With(Verdict verdict, DateTimeOffset started, DateTimeOffset ended, bool scheduled)
    {
        var message = verdict.Message is null ? null : Secrets.Redact(verdict.Message);
        var entry = new HistoryEntry(started, ended, scheduled, Environment.MachineName, verdict.Outcome, verdict.Run, message);
        return this with
        {
            UnderWay = UnderWay?.Started == started ? null : UnderWay,
            LastSuccess = verdict.Succeeded ? ended : LastSuccess,
            Runs = [entry, .. Runs.Take(MaxKept - 1)],
        };
    }
}
