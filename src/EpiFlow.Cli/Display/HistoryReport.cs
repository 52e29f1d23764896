using System.Globalization;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Display;

/// <summary>Shows a pipeline's last runs and its next firing.</summary>
internal static class HistoryReport
{
    private const int MaxShown = 10;

    public static string When(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("yyyy-MM-dd HH:mm:ss 'UTC'", CultureInfo.InvariantCulture) ?? "never";

    /// <summary>Writes nothing for a command that has neither run nor been scheduled.</summary>
    public static void Write(TextWriter output, TaskKind kind, RunHistory history, DateTimeOffset now)
    {
        if (history is { Schedule: null, Runs: [] })
        {
            return;
        }

        output.WriteLine();
        output.WriteLine($"History of '{StoredJson.Word(kind)}'. Last success: {When(history.LastSuccess)}");
        if (history.Schedule is { } schedule)
        {
            var late = schedule.NextFiring < now.AddMinutes(-1) ? ". It is overdue: the scheduler is busy or not running" : "";
            output.WriteLine($"Next firing: {When(schedule.NextFiring)} ('{schedule.Cron}' in {schedule.TimeZone}){late}");
        }

        if (history.UnderWay is { } run)
        {
            output.WriteLine($"Under way, or waiting for a scheduler to resume it, since {When(run.Started)}");
        }

        if (history.Runs.Count > 0)
        {
            var rows = history.Runs.Take(MaxShown).Select(Row);
            TextTable.Write(output, [["Started", "Seconds", "By", "Outcome", "Run", "Why"], .. rows], 1);
        }
    }

    public static object Json(RunHistory history) => new { history.Schedule, history.UnderWay, history.LastSuccess, history.Runs };

    private static string[] Row(HistoryEntry run) =>
    [
        When(run.Started),
        (run.Ended - run.Started).TotalSeconds.ToString("F1", CultureInfo.InvariantCulture),
        run.Scheduled ? "schedule" : "command",
        StoredJson.Word(run.Outcome),
        run.Run ?? "",
        run.Message?.ReplaceLineEndings(" ") ?? "",
    ];
}
