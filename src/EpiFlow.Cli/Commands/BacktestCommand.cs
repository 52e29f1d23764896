using System.CommandLine;
using EpiFlow.Cli.Display;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Studies.Backtests;

namespace EpiFlow.Cli.Commands;

internal sealed class BacktestCommand : PipelineCommand
{
    private readonly Option<string> _outcomes =
        Valued("--outcomes", "FILE", "Scores against this file of final counts, which no forecast sees. Default: the newest release.");

    private readonly Option<string> _compare =
        Valued("--compare", "FOLDER", "Also scores the forecast-hub files in this folder, on the tasks that both answered.");

    public BacktestCommand(Session session)
        : base(
            session,
            "backtest",
            "Refits on each past release, and scores the forecasts against the newest and against two baselines.",
            "epiflow backtest demo --variant easing --set backtest.first=2020-04-24",
            "epiflow backtest england-wales-nightly --set backtest.last=2020-06-05")
    {
        TakeRegions();
        AddOptions(_outcomes, _compare);
    }

    protected override int Execute(ParseResult parsed, Workspace workspace)
    {
        var backtest = new Backtest(workspace, new ConsoleListener(Session), PathGiven(parsed, _outcomes))
        {
            Compared = PathGiven(parsed, _compare),
        };
        var report = backtest.Run();
        BacktestSummary.Write(Session.Output, report, backtest.Folder.Location);
        if (Verdicts.Of(report, isNew: true) is { Succeeded: false } verdict)
        {
            Session.Fail($"{verdict.Message} The warnings above say why.");
            return ExitCode.NotConverged;
        }

        return ExitCode.Done;
    }
}
