using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>The origins of a backtest, oldest first, and the outcomes that they are scored against.</summary>
/// <param name="Origins">At least one.</param>
/// <param name="Newest">The data stages of the newest release, with their results.</param>
/// <param name="Outcomes">From the newest release, or from a file of their own.</param>
/// <param name="FromReleases">False where the source is one file, which is cut at the end of each period.</param>
internal sealed record BacktestPlan(IReadOnlyList<Origin> Origins, RunSteps Newest, Outcomes Outcomes, bool FromReleases)
{
    /// <summary>The baselines need this many periods in the window.</summary>
    private const int FewestPeriods = 2;

    /// <summary>The file that <c>--outcomes</c> names, as it was read.</summary>
    public SourceData? OutcomesFile { get; private init; }

    /// <summary>The newest observations of any one region, which say what is scored.</summary>
    public ObserveResult Observed => Newest.Chosen.First(region => region.Failure is null).Observe.Result;

    /// <summary>Reads the sources at most once, for itself and all of its origins, and not at all if they are as they were.</summary>
    /// <exception cref="PipelineException">There is no origin, or the pipeline has a mistake that every origin would meet.</exception>
    public static BacktestPlan Of(Workspace workspace, string? outcomesFile, IRunListener listener)
    {
        var pipeline = workspace.Pipeline;
        Check(pipeline);

        var folder = Path.Combine(workspace.Output, "backtest-origins");
        var newest = workspace with
        {
            Pipeline = ForOrigins(pipeline),
            Output = Path.Combine(folder, "newest"),
            Sources = workspace.OpenSources(),
        };
        new PipelineRun(newest, new() { Until = Stage.Observe }, listener).Run();
        var steps = new RunSteps(newest);
        steps.Preview();
        var final = outcomesFile is null ? null : newest.Sources.Outcomes(pipeline.Data.Observations[0].Source, outcomesFile);
        var outcomes = final is null ? Outcomes.Of(steps) : Outcomes.Of(steps, newest.Pipeline.Data, final);
        var releases = Releases(newest, steps.Data, listener);
        var plan = new BacktestPlan([], steps, outcomes, releases.Count > 1) { OutcomesFile = final };
        var usable = plan.Usable(releases, pipeline);
        var chosen = usable.FindAll(release => !(release.LastDate < pipeline.Backtest.First || release.LastDate > pipeline.Backtest.Last));
        return chosen.Count > 0
            ? plan with { Origins = [.. chosen.Select(release => new Origin(newest, release, folder))] }
            : throw pipeline.Root["backtest"].Error(usable.Count == 0
                ? $"there is no origin. One needs {FewestPeriods} periods after 'window.start', and later data to score. Add releases."
                : $"no origin lies from 'first' to 'last'. There are {usable.Count}, from {Figures.Text(usable[0].LastDate)} to "
                    + $"{Figures.Text(usable[^1].LastDate)}.");
    }

    /// <summary>The releases that have enough before them to forecast from, and an outcome after them to score.</summary>
    private List<Release> Usable(IReadOnlyList<Release> releases, Pipeline pipeline)
    {
        var ends = Observed.Series[0].Periods.Select(period => period.End).ToList();
        var candidates = releases is [var only] ? ends.Select(end => only with { LastDate = end, Issued = null }) : releases;

        // A rolling window starts later in the newest release than in any before it. The ready-made model can start from any release.
        var start = pipeline.Data.Window.Last is null ? Observed.Start : pipeline.Data.Window.Start ?? ends[0];
        var fewest = pipeline.Disease is not null && FromReleases ? 0 : FewestPeriods;
        var reach = pipeline.Backtest.Horizons * Observed.PeriodDays();
        return
        [
            .. candidates.Where(release => ends.Count(end => end > start && end <= release.LastDate) >= fewest
                && !(release.LastDate <= pipeline.Data.Window.Start)
                && Outcomes.Dates.Any(end => end > release.LastDate && end <= release.LastDate.AddDays(reach))),
        ];
    }

    /// <summary>The window grows to each release's last period, and the forecast reaches the last horizon, with no scenarios.</summary>
    private static Pipeline ForOrigins(Pipeline pipeline)
    {
        var data = pipeline.Data;
        var stages = pipeline.Stages;
        var forecast = stages.Forecast with { Periods = Math.Max(stages.Forecast.Periods, pipeline.Backtest.Horizons), Scenarios = [] };
        return pipeline with
        {
            Data = data with { Window = data.Window with { Periods = null } },
            Stages = stages with { Forecast = forecast },
            NeedsDetail = false,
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
