using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Studies.Windows;

namespace EpiFlow.Cli.Commands;

internal sealed class WindowsCommand : PipelineCommand
{
    private readonly Option<string> _periods =
        Valued("--periods", "LENGTHS", "The windows' lengths: a range as 7-10, or a list as 4,8,16.");

    public WindowsCommand(Session session)
        : base(
            session,
            "windows",
            "Fits windows of several lengths, each as a run of its own, and compares their forecasts and parameters.",
            "epiflow windows seird --periods 4,8,16,20",
            "epiflow windows demo --variant easing --periods 7-9")
    {
        _periods.Required = true;
        AddOptions(_periods);
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        workspace.Pipeline.RequireOnePlaceAndModel(Name);
        var study = new WindowStudy(workspace, new ConsoleListener(Session));
        var windows = study.Run(WindowLengths.Read(Given(parsed, _periods)));
        WindowsSummary.Write(Session.Output, workspace.Pipeline.Title, windows, study.Folder);
        if (windows.All(window => window.Converged))
        {
            return ExitCode.Done;
        }

        var lengths = string.Join(", ", windows.Where(window => !window.Converged).Select(window => window.Length));
        Session.Fail($"the fit to {lengths} did not converge, and is marked so. The warnings above say what to try.");
        return ExitCode.NotConverged;
    }
}
