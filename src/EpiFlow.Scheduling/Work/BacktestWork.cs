using System.Globalization;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Studies.Backtests;

namespace EpiFlow.Scheduling.Work;

/// <summary>A backtest, whose parts are its origins.</summary>
internal sealed class BacktestWork(Workspace workspace, IRunListener listener) : IDivisibleWork
{
    private readonly Backtest _backtest = new(workspace, listener);

    public IReadOnlyList<Part> Divide() => [.. _backtest.Pending().Select(origin => new Part(Figures.Text(origin)))];

    public void Compute(Part part) => _backtest.RunOrigin(DateOnly.ParseExact(part.Name, "O", CultureInfo.InvariantCulture));

    public Verdict Finish(DateTimeOffset started)
    {
        var report = _backtest.Run();
        return Verdicts.Of(report, isNew: _backtest.Folder.Published >= started);
    }
}
