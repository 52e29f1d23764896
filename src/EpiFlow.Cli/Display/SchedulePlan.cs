using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling;

namespace EpiFlow.Cli.Display;

/// <summary>Lists the schedules with their next firings.</summary>
internal static class SchedulePlan
{
    private static readonly string[] Headings = ["Pipeline", "Command", "Fetch", "Cron", "Time zone", "Next firing"];

    public static void Write(TextWriter output, IReadOnlyList<ScheduledTask> tasks, DateTimeOffset now) =>
        TextTable.Write(output, [Headings, .. tasks.Select(task => Row(task, now))]);

    private static string[] Row(ScheduledTask task, DateTimeOffset now) =>
    [
        task.Name,
        StoredJson.Word(task.Command),
        task.Fetch ? "yes" : "no",
        task.Cron,
        task.TimeZone,
        HistoryReport.When(CronLine.Next(task, now)),
    ];
}
