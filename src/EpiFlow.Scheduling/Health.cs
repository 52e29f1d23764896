using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;

namespace EpiFlow.Scheduling;

/// <summary>How a task stands by its output folder alone, which can be told also when the scheduler or its database is down.</summary>
/// <param name="AgeHours">Since the last success; null if there has been none.</param>
/// <param name="IsWhole">False where files of the current run are missing or altered.</param>
internal sealed record Health(RunHistory History, double? AgeHours, double MaxAgeHours, bool IsWhole)
{
    /// <summary>What needs a person in the current run.</summary>
    public IReadOnlyList<RunProblem> Problems { get; init; } = [];

    /// <summary>What to say where the history cannot be understood.</summary>
    public string? HistoryDamage { get; init; }

    public bool IsGood => AgeHours <= MaxAgeHours && IsWhole && Problems.Count == 0;

    public static Health Of(ScheduledTask task, string outputFolder, double maxAgeHours, DateTimeOffset now)
    {
        var file = task.History(outputFolder);
        var history = file.Read();
        var runs = new RunStore(Path.Combine(outputFolder, task.Name));
        var hasRuns = task.Command == TaskKind.Run && history.LastSuccess is not null;
        var current = hasRuns ? runs.Current() : null;
        var isWhole = !hasRuns || (current is not null && runs.IsWhole(current));
        return new Health(history, (now - history.LastSuccess)?.TotalHours, maxAgeHours, isWhole)
        {
            Problems = RunProblem.Of(current, now),
            HistoryDamage = file.Damage(),
        };
    }
}
