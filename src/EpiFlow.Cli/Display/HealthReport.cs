using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Scheduling;
using static System.FormattableString;

namespace EpiFlow.Cli.Display;

/// <summary>One line for a monitor, whose first word is the verdict.</summary>
internal static class HealthReport
{
    public static void Write(TextWriter output, ScheduledTask task, Health health)
    {
        var when = HistoryReport.When(health.History.LastSuccess);
        string?[] findings =
        [
            health.AgeHours is { } age
                ? Invariant($"the last success was {age:0.0} hours ago, at {when}; the limit is {health.MaxAgeHours}.")
                : health.HistoryDamage is null ? "there has been no success yet." : "the last success is not known.",
            health.HistoryDamage,
            health.IsWhole ? null : "Files of the current run are missing or altered.",
            health.History.Runs is [{ Outcome: Outcome.Failed or Outcome.NotConverged, Message: { } cause }, ..]
                ? $"The last run failed: {cause}"
                : null,
            RunProblem.Summary(health.Problems),
        ];
        var line = string.Join(' ', findings.OfType<string>()).ReplaceLineEndings(" ");
        output.WriteLine($"{(health.IsGood ? "OK" : "FAILED")} {task}: {line}");
    }
}
