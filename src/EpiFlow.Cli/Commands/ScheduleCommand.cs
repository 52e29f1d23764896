using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Scheduling.Hosting;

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

    private int Execute(Session session, ParseResult parsed)
    {
        var settings = new ScheduleSettings(session, new(session.Home));
        var tasks = settings.RequiredTasks();
        settings.CheckTimes();
        var host = new ScheduleHost(settings.Node(), settings.Logging());
        if (parsed.GetValue(_dryRun))
        {
            foreach (var task in tasks)
            {
                task.Load(settings.Machine.PipelinesFolder);
            }

            SchedulePlan.Write(session.Output, tasks, session.Time.GetUtcNow());
        }
        else
        {
            host.Run(tasks, parsed.GetValue(_now), session.Cancellation).GetAwaiter().GetResult();
        }

        return ExitCode.Done;
    }
}
