using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>The origins of a backtest, oldest first, and the newest data, which hold their outcomes.</summary>
/// <param name="Origins">At least one.</param>
/// <param name="Ingested">The newest sources.</param>
/// <param name="Outcomes">The newest observations.</param>
/// <param name="FromReleases">False where the source is one file, which is cut at the end of each period.</param>
internal sealed record BacktestPlan(IReadOnlyList<Origin> Origins, IngestResult Ingested, ObserveResult Outcomes, bool FromReleases)
{
    /// <summary>The baselines need this many periods in the window.</summary>
    private const int FewestPeriods = 2;

    /// <summary>Reads the sources at most once, for itself and all of its origins, and not at all if they are as they were.</summary>
    /// <exception cref="PipelineException">There is no origin, or the pipeline has a mistake that every origin would meet.</exception>
    public static BacktestPlan Of(Workspace workspace, IRunListener listener)
    {
        var pipeline = workspace.Pipeline;
        Check(pipeline);

        var folder = Path.Combine(workspace.Output, "backtest-origins");
        var newest = workspace with
        {
            Pipeline = ForOrigins(pipeline),
            Output = Path.Combine(folder, "newest"),
            Sources = new(pipeline.Data, workspace.Input, workspace.Cancellation),
        };
        new PipelineRun(newest, new() { Until = Stage.Observe }, listener).Run();
        var data = new DataSteps(newest);
        data.Preview();
        var (outcomes, releases) = (data.Observe.Result, Releases(newest, data, listener));
        _ = VariantSteps.Of(newest, outcomes);

        var (settings, periods) = (pipeline.Backtest, outcomes.Series[0].Periods);
        var candidates = releases is [var only] ? periods.Select(period => only with { LastDate = period.End }) : releases;
        var usable = candidates.Where(release =>
            periods.Count(period => period.End > outcomes.Start && period.End <= release.LastDate) >= FewestPeriods
            && periods.Where(period => period.End > release.LastDate).Take(settings.Horizons).Any(period => period.Total() is not null))
            .ToList();
        var chosen = usable.FindAll(release => !(release.LastDate < settings.First || release.LastDate > settings.Last));
        return chosen.Count > 0
            ? new([.. chosen.Select(release => new Origin(newest, release, folder))], data.Ingest.Result, outcomes, releases.Count > 1)
            : throw pipeline.Root["backtest"].Error(usable.Count == 0
                ? $"there is no origin. One needs {FewestPeriods} periods after 'window.start', and later data to score. Add releases."
                : $"no origin lies from 'first' to 'last'. There are {usable.Count}, from {Figures.Text(usable[0].LastDate)} to "
                    + $"{Figures.Text(usable[^1].LastDate)}.");
    }

    /// <summary>The window grows to each release's last period, and the forecast reaches the last horizon, with no scenarios.</summary>
    private static Pipeline ForOrigins(Pipeline pipeline)
    {
        var (data, stages) = (pipeline.Data, pipeline.Stages);
        var forecast = stages.Forecast with { Periods = Math.Max(stages.Forecast.Periods, pipeline.Backtest.Horizons), Scenarios = [] };
        return pipeline with
        {
            Data = data with { Window = data.Window with { Periods = null } },
            Stages = stages with { Forecast = forecast },
        };
    }

    private static void Check(Pipeline pipeline)
    {
        if (pipeline.Data.Observations.Count == 0)
        {
            throw pipeline.Root["observations"].Expected("a series for the backtest to score");
        }

        if (pipeline.Variants.FirstOrDefault(variant => variant.Name is BacktestReport.Flat or BacktestReport.Trend) is { } clash)
        {
            throw pipeline.Root["variants"][clash.Name].Error("a backtest has a baseline of this name. Rename the variant.");
        }
    }

    private static IReadOnlyList<Release> Releases(Workspace workspace, DataSteps data, IRunListener listener)
    {
        var source = workspace.Pipeline.Data.Observations[0].Source;
        var step = new Step<IReadOnlyList<Release>>(new(Stage.Ingest, "releases"), workspace)
        {
            Version = IngestStage.Version,
            DependsOn = dependencies => data.Ingest.DependsOn(dependencies.Add("the scored source", source)),
            Run = (_, _) => workspace.Sources!.Releases(source),
        };
        using var folderLock = workspace.AcquireLock(listener.Note);
        if (step.Load().State != Freshness.Fresh)
        {
            step.Compute(workspace.ExecutionOf(step.Name.ToString()));
            step.Save();
        }

        return step.Result;
    }
}
