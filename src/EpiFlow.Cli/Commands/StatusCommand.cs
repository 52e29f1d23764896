using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Running;
using EpiFlow.Pipelines.Stages;

namespace EpiFlow.Cli.Commands;

internal sealed class StatusCommand : PipelineCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints JSON, for scripts." };

    public StatusCommand(Session session)
        : base(
            session,
            "status",
            "Says whether each stage is fresh, stale or missing, and why.",
            "epiflow status demo",
            "epiflow status demo --set forecast.periods=4 --json") =>
        Add(_json);

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        if (PipelineStatus.RepairLatest(workspace.Output) is { } problem)
        {
            Session.Warn(problem);
        }

        var status = PipelineStatus.Of(workspace);
        if (parsed.GetValue(_json))
        {
            StatusReport.WriteJson(Session.Output, workspace.Pipeline.Name, status);
        }
        else
        {
            StatusReport.Write(Session.Output, status);
        }

        return ExitCode.Done;
    }
}
