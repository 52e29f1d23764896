using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Cli.Commands;

internal sealed class FetchCommand : PipelineCommand
{
    public FetchCommand(Session session)
        : base(
            session,
            "fetch",
            "Downloads the sources that have a url, where they are new or changed.",
            "epiflow fetch england-wales-2020",
            "epiflow fetch england-wales-nightly --input releases") =>
        HideRunOptions();

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        if (workspace.Pipeline.Data.Sources.All(source => source.Download is null))
        {
            Session.Output.WriteLine($"No source of {workspace.Pipeline.Name} has a url, so there is nothing to download.");
            return ExitCode.Done;
        }

        var outcome = new Fetcher(workspace.FetchScope).Fetch(new ConsoleListener(Session));
        outcome.Failures.ForEach(Session.Fail);
        var failed = outcome.Failures.Count > 0 ? $", {outcome.Failures.Count} failed" : "";
        Session.Output.WriteLine(
            $"{Path.GetFullPath(workspace.Input)}: {outcome.Downloaded.Count} downloaded, {outcome.Unchanged.Count} up to date{failed}.");
        return outcome.Failures.Count > 0 ? ExitCode.UnusableInput : ExitCode.Done;
    }
}
