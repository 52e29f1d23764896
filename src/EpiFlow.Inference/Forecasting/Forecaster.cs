using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Forecasting;

/// <summary>The forecast stage: carries posterior draws through the window and beyond it, and summarises their paths.</summary>
internal sealed class Forecaster(Problem problem, FitResult fit, SampleResult sample, ForecastOptions options, Execution execution)
{
    private readonly double _lastDay = problem.Model.WindowEnd + (options.Periods * problem.Model.Filters[0].Series.Period);
    private readonly List<string> _warnings = [];
    private int _done;

    private PathLabels Labels => field ??= new(problem.Model, _lastDay);

    /// <exception cref="ModelException">The model is impossible after the window.</exception>
    public static ForecastResult Forecast(
        Problem problem, FitResult fit, SampleResult sample, ForecastOptions options, Execution execution) =>
        new Forecaster(problem, fit, sample, options, execution).Run();

    private ForecastResult Run()
    {
        var scenarios = options.Scenarios.Select(scenario => (scenario.Name, Model: Compile(scenario))).ToList();
        var model = Compile(null);
        var draws = ForecastDraws.Choose(model, sample, fit.Resolution, _lastDay, options.Draws, execution);
        var paths = Draw(model, draws, inDetail: true);
        var derived = Derived(paths);
        var growth = new GrowthSummary([.. Labels.GrowthDays], [.. paths.Select(path => path.Growth).Where(numbers => numbers.Count > 0)]);
        return new()
        {
            Series = Series(paths),
            Paths = HeadlinePaths(paths),
            Nowcast = Nowcast(paths),
            Growth = growth.Estimates,
            Activity = Activity(paths),
            Derived = derived.Estimates,
            Scenarios = [.. scenarios.Select(scenario => Forecast(scenario.Name, scenario.Model, draws))],
            Warnings = [.. _warnings.Distinct(), .. growth.Warnings, .. derived.Warnings],
        };
    }

    private ScenarioForecast Forecast(string scenario, CompiledModel model, ForecastDraw[] draws) =>
        new(scenario, Series(Draw(model, draws, inDetail: false)).FindAll(estimate => !estimate.InWindow));

    private List<SeriesEstimate> Series(List<DrawnPaths> paths)
    {
        var estimates = Labels.Series.Zip(
            Summarise(paths, path => path.Series),
            (label, value) => new SeriesEstimate(label.Kind, label.Series, label.Row, label.Day, label.InWindow, value));
        return [.. estimates.Where(estimate => estimate.Kind == PathKind.Deterministic || !estimate.InWindow)];
    }

    private SamplePaths HeadlinePaths(List<DrawnPaths> paths)
    {
        var first = problem.Model.Filters[0].Series.Name;
        var periods = Labels.Series.Index().Where(label =>
            label.Item is { Kind: PathKind.Stochastic, Row: ForecastResult.All, InWindow: false } && label.Item.Series == first);
        return new([.. periods.Select(period => paths.Select(path => path.Series[period.Index]).ToArray())]);
    }

    private List<ClassEstimate> Nowcast(List<DrawnPaths> paths)
    {
        var people = Summarise(paths, path => path.Classes);
        return [.. Labels.Classes.Select((label, k) => new ClassEstimate(label.Kind, label.Class, label.Cohort, label.Day, people[k]))];
    }

    private List<ActivityEstimate> Activity(List<DrawnPaths> paths)
    {
        var activity = Summarise(paths, path => path.Activity);
        return [.. Labels.Activity.Select((label, k) => new ActivityEstimate(label.Setting, label.Day, activity[k]))];
    }

    /// <summary>A function of the parameters alone costs next to nothing, so it is summarised over the whole sample.</summary>
    private DerivedSummary Derived(List<DrawnPaths> paths)
    {
        var values = new DerivedValues(problem.Model, options.Derived);
        var ofParameters = sample.Draws.SelectMany(chain => chain).SelectMany(values.OfParameters);
        return new DerivedSummary(ofParameters.Concat(paths.SelectMany(path => path.Derived)));
    }

    private CompiledModel Compile(Scenario? scenario) => new(
        scenario?.Apply(problem.Model.Definition, problem.Model.WindowEnd) ?? problem.Model.Definition,
        [.. problem.Model.Filters.Select(filter => filter.Series)],
        _lastDay);

    /// <summary>
    /// Each path has its own random stream, the same in every scenario, so that scenarios differ by little but their change.
    /// </summary>
    private List<DrawnPaths> Draw(CompiledModel model, ForecastDraw[] draws, bool inDetail)
    {
        var drawn = new (DrawnPaths? Paths, Fault? Fault)[draws.Length][];
        execution.For(draws.Length, () => new PathDrawer(model, fit.Resolution, _lastDay, options.Derived), (drawer, k) =>
        {
            RandomStream[] streams = [.. Enumerable.Range(0, draws[k].Paths).Select(path => execution.Stream(StreamKey.Paths, k, path))];
            drawn[k] = drawer.Draw(draws[k].Parameters, streams, inDetail);
            execution.Report(0.95 * Interlocked.Increment(ref _done) / draws.Length / (1 + options.Scenarios.Count), "drawing paths");
        });
        var outcomes = drawn.SelectMany(shared => shared).ToList();

        // A rate that turns negative after the window in a rare draw costs only that draw.
        var failed = outcomes.Select(outcome => outcome.Fault).OfType<Fault>().ToList();
        if (failed.Count > options.Draws / 100)
        {
            throw failed[0].Refuse($"in the forecast, for {failed.Count} of {options.Draws} posterior draws");
        }

        if (failed.Count > 0)
        {
            var where = $"The forecast leaves out {failed.Count} of {options.Draws} posterior draws. In those";
            _warnings.Add(failed[0].Refuse(where).Message);
        }

        return [.. outcomes.Select(outcome => outcome.Paths).OfType<DrawnPaths>()];
    }

    private Estimate[] Summarise(List<DrawnPaths> paths, Func<DrawnPaths, List<double>> part)
    {
        var rows = paths.Select(part).Where(row => row.Count > 0).ToList();
        var estimates = new Estimate[rows.FirstOrDefault()?.Count ?? 0];
        execution.For(estimates.Length, () => new double[rows.Count], (column, k) =>
        {
            for (var draw = 0; draw < column.Length; draw++)
            {
                column[draw] = rows[draw][k];
            }

            estimates[k] = Estimate.Of(column);
        });
        return estimates;
    }
}
