using EpiFlow.Ingest.Values;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>
/// Refits a pipeline on each past release, and scores its forecasts against the newest. Running an origin and publishing are apart,
/// share nothing but the output folder, and are safe to repeat, so they may be jobs on different machines.
/// </summary>
internal sealed class Backtest(Workspace workspace, IRunListener listener)
{
    private readonly BacktestPlan _plan = BacktestPlan.Of(workspace, listener);

    public BacktestFolder Folder { get; } = new(workspace.Output);

    private IReadOnlyList<string> Variants => [.. workspace.Pipeline.Variants.Select(variant => variant.Name)];

    /// <summary>Runs the origins that are not finished, side by side, and publishes.</summary>
    public BacktestReport Run()
    {
        // The longest windows go first, so that the threads finish together.
        var pending = _plan.Origins.Where(origin => !Read(origin).IsFinished).Reverse().ToList();
        var step = new StepName(Stage.Forecast, $"from {Figures.Count(pending.Count, "origin")}");
        new Spreader(workspace, listener).Run(
            new StepStatus(step, Freshness.Missing, ["it has not run with these data and settings"]),
            pending.ConvertAll(origin => new Piece { Origin = origin.AsOf }),
            (index, progress, threads) => pending[index].Run(progress, threads));
        return Publish();
    }

    /// <summary>Runs the origin of one release's last day on all the threads. A fit that fails is recorded, not thrown.</summary>
    public void RunOrigin(DateOnly asOf)
    {
        var origin = _plan.Origins.FirstOrDefault(origin => origin.AsOf == asOf)
            ?? throw new PipelineException(Figures.Text(asOf), "this is not an origin. The backtest's files or settings have changed.");
        origin.Run(listener, workspace.Threads);
    }

    /// <summary>Scores the finished origins, lists the others, and publishes that if it is new. It fits nothing.</summary>
    public BacktestReport Publish()
    {
        var report = Describe();
        foreach (var fit in report.Problems)
        {
            var what = fit.Status == FitStatus.Unconverged ? "did not converge, but is scored" : "has no forecast";
            listener.Warn($"{fit.Variant} at {Figures.Text(fit.AsOf)} {what}. {fit.Message}");
        }

        using var folderLock = workspace.AcquireLock(listener.Note);
        Folder.Publish(report, workspace.Cancellation);
        return report;
    }

    /// <summary>What <see cref="Publish"/> would write.</summary>
    public BacktestReport Describe()
    {
        var (pipeline, outcomes, results) = (workspace.Pipeline, _plan.Outcomes, _plan.Origins.Select(Read).ToList());
        List<string> models = [.. Variants, RunReport.AverageName, BacktestReport.Flat, BacktestReport.Trend];
        var scores = results.SelectMany(result => result.Scores(outcomes, pipeline.Backtest.Horizons));
        return new(
            pipeline.Title,
            ScoredSeries(outcomes),
            [.. scores.OrderBy(score => models.IndexOf(score.Model))],
            [.. results.SelectMany(result => result.Variants, (_, variant) => variant.Fit)],
            Provenance())
        {
            Synthetic = pipeline.Synthetic,
            Split = pipeline.Backtest.Split,
            FromReleases = _plan.FromReleases,
        };
    }

    private static SeriesReport ScoredSeries(ObserveResult outcomes)
    {
        var series = outcomes.Series[0];
        return new(series.Name, series.Label.Length > 0 ? series.Label : series.Name, outcomes.PeriodDays(), [])
        {
            IsLevel = outcomes.Fitted.Series[0].Kind == SeriesKind.Level,
        };
    }

    private Provenance Provenance()
    {
        var pipeline = workspace.Pipeline;
        var sources = pipeline.Data.Sources.Zip(_plan.Ingested.Sources, (settings, source) =>
            new SourceFile(source.Name, source.Kind, source.Position, source.Files[0].Sha256)
            {
                Publisher = settings.Publisher,
                Licence = settings.Licence,
                Through = source.LastDate,
            });
        return new(pipeline.Name, "backtest", workspace.Time.GetUtcNow(), ProductVersion.Text, pipeline.Seed)
        {
            Overrides = pipeline.Overrides.AsOptions(),
            Sources = [.. sources],
        };
    }

    private OriginResult Read(Origin origin)
    {
        workspace.Cancellation.ThrowIfCancellationRequested();
        return origin.Read();
    }
}
