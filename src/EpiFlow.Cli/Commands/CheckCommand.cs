using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Scheduling;

namespace EpiFlow.Cli.Commands;

/// <summary>For monitors. It needs only the names of the pipelines, and reads neither their files nor their input.</summary>
internal sealed class CheckCommand : DocumentedCommand
{
    private readonly Argument<string[]> _pipelines = new("PIPELINE")
    {
        Description = "The pipelines whose results to check. Default: every one that is scheduled.",
    };

    private readonly Option<string> _output = OutputOption();
    private readonly Option<string> _maxAge = Valued(
        "--max-age-hours", "N", $"How old the last success may be. Default: the schedule's, or {ScheduledTask.DefaultMaxAgeHours}.");

    public CheckCommand(Session session)
        : base(
            "check",
            "Fails with exit code 5 if a pipeline's last success is too old, or its current run or its data need attention.",
            "epiflow check",
            "epiflow check demo --max-age-hours 170")
    {
        Add(_pipelines);
        AddOptions(_maxAge, _output);
        SetAction(parsed => Execute(session, parsed));
    }

    private static IEnumerable<ScheduledTask> Named(string pipeline, ScheduleSettings settings)
    {
        var name = PipelineFile.Find(pipeline, settings.Machine.PipelinesFolder).Name;
        return settings.Tasks()
            .Where(task => task.Name.Equals(name, StringComparison.OrdinalIgnoreCase))
            .DefaultIfEmpty(new(pipeline, name, Cron: "", TimeZone: ""));
    }

    private int Execute(Session session, ParseResult parsed)
    {
        var settings = new ScheduleSettings(session, new(session.Home));
        var output = PathGiven(parsed, _output) ?? settings.Machine.OutputFolder;
        var tasks = parsed.GetValue(_pipelines) is [_, ..] names
            ? names.SelectMany(name => Named(name, settings))
            : settings.RequiredTasks();
        var code = ExitCode.Done;
        foreach (var task in tasks.ToList())
        {
            var health = Health.Of(task, output, Given(parsed, _maxAge).NumberAbove(0, task.MaxAgeHours), session.Time.GetUtcNow());
            HealthReport.Write(session.Output, task, health);
            code = health.IsGood ? code : ExitCode.Unhealthy;
        }

        return code;
    }
}
