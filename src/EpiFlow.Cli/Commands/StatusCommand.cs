using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Commands;

internal sealed class StatusCommand : PipelineCommand
{
    private readonly Option<bool> _json = new("--json") { Description = "Prints JSON, for scripts." };

    public StatusCommand(Session session)
        : base(
            session,
            "status",
            "Says whether each stage is fresh, stale or missing, and why; and gives the last runs and the next firing.",
            "epiflow status demo",
            "epiflow status demo --set forecast.periods=4 --json")
    {
        TakeRegions();
        Add(_json);
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        if (new LatestFolder(workspace.Output).RepairUnlessInUse() is { } problem)
        {
            Session.Warn(problem);
        }

        var files = Enum.GetValues<TaskKind>().ToDictionary(kind => kind, kind => new HistoryFile(workspace.Output, kind));
        var histories = files.ToDictionary(file => file.Key, file => file.Value.Read());
        foreach (var damage in files.Values.Select(file => file.Damage()).OfType<string>())
        {
            Session.Warn(damage);
        }

        Action<PipelineStatus> write = parsed.GetValue(_json)
            ? status => StatusReport.WriteJson(Session.Output, workspace.Pipeline.Name, status, histories)
            : status => StatusReport.Write(Session.Output, status, histories, Session.Time.GetUtcNow());
        try
        {
            write(PipelineStatus.Of(workspace));
            return ExitCode.Done;
        }
        catch (Exception error) when (Faults.IsForeseen(error))
        {
            // Unusable input fails this command as it failed the night's run, and that is when the history is most wanted.
            write(PipelineStatus.Unknown(workspace, error));
            throw;
        }
    }
}
