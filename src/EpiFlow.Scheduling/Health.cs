using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;

namespace EpiFlow.Scheduling;

/// <summary>How a task stands by its output folder alone, which can be told also when the scheduler or its database is down.</summary>
/// <param name="AgeHours">Since the last success; null if there has been none.</param>
/// <param name="IsWhole">False where files of the current run are missing or altered.</param>
internal sealed record Health(RunHistory History, double? AgeHours, double MaxAgeHours, bool IsWhole)
{
    public bool IsGood => AgeHours <= MaxAgeHours && IsWhole;

    public static Health Of(ScheduledTask task, string outputFolder, double maxAgeHours, DateTimeOffset now)
    {
        var (history, runs) = (task.History(outputFolder).Read(), new RunStore(Path.Combine(outputFolder, task.Name)));
        var hasRuns = task.Command == TaskKind.Run && history.LastSuccess is not null;
        var isWhole = !hasRuns || (runs.Current() is { } current && runs.IsWhole(current));
        return new(history, (now - history.LastSuccess)?.TotalHours, maxAgeHours, isWhole);
    }
}
