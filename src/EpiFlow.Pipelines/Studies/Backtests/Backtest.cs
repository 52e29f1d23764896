using EpiFlow.Ingest.Values;
using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>
/// Refits a pipeline on each past release, and scores its forecasts against the newest. Running an origin and publishing are apart,
/// share nothing but the output folder, and are safe to repeat, so they may be jobs on different machines.
/// </summary>
/// <param name="workspace">The pipeline.</param>
/// <param name="listener">Follows the work.</param>
/// <param name="outcomesFile">A file of final counts to score against, in place of the newest release.</param>
internal sealed class Backtest(Workspace workspace, IRunListener listener, string? outcomesFile = null)
{
    private readonly BacktestPlan _plan = BacktestPlan.Of(workspace, outcomesFile, listener);

    public BacktestFolder Folder { get; } = new(workspace.Output);

    /// <summary>A folder of other forecasters' hub files, to score on the same tasks.</summary>
    public string? Compared { get; init; }

    /// <summary>
    /// The dates that name the origins which are not finished. The longest windows go first, so that threads finish together.
    /// </summary>
    public IReadOnlyList<DateOnly> Pending() => [.. PendingOrigins().Select(origin => origin.Date)];

    /// <summary>Runs the origins that are not finished, side by side, and publishes.</summary>
    public BacktestReport Run()
    {
        // A wrong folder is found now, and not after every origin has been fitted.
        _ = Compare(HubComparison.FilesIn);
        var pending = PendingOrigins();
        var step = new StepName(Stage.Forecast, $"from {Figures.Count(pending.Count, "origin")}");
        new Spreader(workspace, listener).Run(
            new StepStatus(step, Freshness.Missing, ["it has not run with these data and settings"]),
            pending.ConvertAll(origin => new Piece { Origin = origin.Date }),
            (index, progress, threads) => pending[index].Run(progress, threads));
        return Publish();
    }

    /// <summary>Runs the origin of one date on all the threads. A fit that fails is recorded, not thrown.</summary>
    public void RunOrigin(DateOnly asOf)
    {
        var origin = _plan.Origins.FirstOrDefault(origin => origin.Date == asOf)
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
            var where = fit.Region is null ? "" : $" in {fit.Region}";
            listener.Warn($"{fit.Variant}{where} at {Figures.Text(fit.AsOf)} {what}. {fit.Message}");
        }

        using var folderLock = workspace.AcquireLock(listener.Note);
        Folder.Publish(report, workspace.Cancellation);
        return report;
    }

    /// <summary>What <see cref="Publish"/> would write.</summary>
    public BacktestReport Describe()
    {
        var pipeline = workspace.Pipeline;
        var results = SideBySide(origin => origin.Read());
        List<string> models =
        [
            .. pipeline.HasEnsembleStage ? [EnsembleReport.Name] : Array.Empty<string>(),
            .. pipeline.Variants.Select(variant => variant.Name),
            RunReport.AverageName,
            .. pipeline.HasEnsembleStage ? [EnsembleReport.PooledName] : Array.Empty<string>(),
            BacktestReport.Flat,
            BacktestReport.Trend,
        ];
        var scores = _plan.Origins.Zip(results, Scores).SelectMany(each => each).OrderBy(score => models.IndexOf(score.Model));
        var regions = _plan.Newest.Chosen.Select(steps => steps.Region).OfType<Region>().Where(region => !region.IsSummed);
        var report = new BacktestReport(
            pipeline.Title, ScoredSeries(_plan.Observed), [.. scores], [.. results.SelectMany(result => result.Fits)], Provenance())
        {
            Synthetic = pipeline.Synthetic,
            Split = pipeline.Backtest.Split,
            FromReleases = _plan.FromReleases,
            Regions = [.. regions.Select(region => new BacktestRegion(region.Code, region.Name, region.IsTotal))],
        };
        report = pipeline.Ensemble is null ? report : report with { Headline = EnsembleReport.Name };
        return report with { Comparisons = Compare(folder => HubComparison.Read(folder, report, pipeline.Hub, pipeline.Submission)) };
    }

    private IReadOnlyList<T> Compare<T>(Func<string, IReadOnlyList<T>> read)
    {
        try
        {
            return Compared is null ? [] : read(Compared);
        }
        catch (InvalidDataException error)
        {
            throw new PipelineException("--compare", error.Message);
        }
    }

    /// <summary>Each forecast at every horizon that has an outcome.</summary>
    private IEnumerable<ScoredForecast> Scores(Origin origin, OriginResult result)
    {
        var days = _plan.Observed.PeriodDays();
        return
            from forecast in result.Forecasts
            from horizon in Enumerable.Range(1, forecast.Horizons.Count)
            let end = forecast.LastPeriodEnd.AddDays(horizon * days)
            let observed = _plan.Outcomes[forecast.Region, end]
            where observed is not null
            select new ScoredForecast(forecast.Model, origin.Release.LastDate, horizon, end, observed.Value, forecast.Horizons[horizon - 1])
            {
                Region = forecast.Region,
                Issued = origin.Release.Issued,
                Converged = forecast.Converged,
            };
    }

    private List<Origin> PendingOrigins()
    {
        var finished = SideBySide(origin => origin.HasStarted && origin.Read().IsFinished);
        return [.. _plan.Origins.Where((_, index) => !finished[index]).Reverse()];
    }

    private T[] SideBySide<T>(Func<Origin, T> read)
    {
        var results = new T[_plan.Origins.Count];
        workspace.ExecutionOf("backtest")
            .For(results.Length, () => _plan.Origins, (origins, index) => results[index] = read(origins[index]));
        return results;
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
        var sources = pipeline.Data.Sources.Zip(_plan.Newest.Data.Ingest.Result.Sources, (settings, source) =>
            new SourceFile(source.Name, source.Kind, source.Position, source.Files[0].Sha256)
            {
                Publisher = settings.Publisher,
                Licence = settings.Licence,
                Through = source.LastDate,
            });
        SourceFile[] outcomes = _plan.OutcomesFile is { } file
            ? [new SourceFile("outcomes", file.Kind, file.Position, file.Files[0].Sha256) { Through = file.LastDate }]
            : [];
        return new(pipeline.Name, "backtest", workspace.Time.GetUtcNow(), ProductVersion.Text, pipeline.Seed)
        {
            Overrides = pipeline.Overrides.AsOptions(),
            Sources = [.. sources, .. outcomes],
        };
    }
}
