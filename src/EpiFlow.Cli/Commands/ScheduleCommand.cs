using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.History;
using EpiFlow.Pipelines.Scheduling;

namespace EpiFlow.Cli.Commands;

internal sealed class ScheduleCommand : DocumentedCommand
{
    private readonly Option<bool> _now = new("--now") { Description = "Also fires every schedule once, at the start." };
    private readonly Option<bool> _dryRun = new("--dry-run") { Description = "Checks the settings and lists the next firings." };

    public ScheduleCommand(Session session)
        : base("schedule", "Runs the schedules in appsettings.json until stopped.", "epiflow schedule --dry-run", "epiflow schedule --now")
    {
        AddOptions(_now, _dryRun);
        SetAction(parsed => Execute(session, parsed));
    }

    private static void WritePlan(Session session, IReadOnlyList<ScheduledTask> tasks)
    {
        var rows = tasks.Select(string[] (task) =>
        [
            task.Name, HistoryFile.Word(task.Command), task.Fetch ? "yes" : "no", task.Cron, task.TimeZone,
            HistoryReport.When(CronLine.Next(task, session.Time.GetUtcNow())),
        ]);
        TextTable.Write(session.Output, [["Pipeline", "Command", "Fetch", "Cron", "Time zone", "Next firing"], .. rows]);
    }

    private int Execute(Session session, ParseResult parsed)
    {
        var settings = new ScheduleSettings(session, new(session.Home));
        var tasks = settings.RequiredTasks();
        settings.CheckTimes();
        var host = new ScheduleHost(settings.Node(), settings.Logging());
        if (parsed.GetValue(_dryRun))
        {
            tasks.ToList().ForEach(task => task.Load(settings.Machine.PipelinesFolder));
            WritePlan(session, tasks);
        }
        else
        {
            host.Run(tasks, parsed.GetValue(_now), session.Cancellation).GetAwaiter().GetResult();
        }

        return ExitCode.Done;
    }
}
