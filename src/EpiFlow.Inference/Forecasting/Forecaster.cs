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
    /// <summary>The draws that also give the nowcast, growth and activity, which are many numbers each.</summary>
    private const int MaxDetailedDraws = 400;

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
        var paths = Draw(Compile(null), inDetail: true);
        var growth = new GrowthSummary([.. Labels.GrowthDays], [.. paths.Select(path => path.Growth).Where(numbers => numbers.Count > 0)]);
        return new()
        {
            Series = Series(paths),
            Paths = HeadlinePaths(paths),
            Nowcast = Nowcast(paths),
            Growth = growth.Estimates,
            Activity = Activity(paths),
            Scenarios = [.. scenarios.Select(scenario => Forecast(scenario.Name, scenario.Model))],
            Warnings = [.. _warnings.Distinct(), .. growth.Warnings],
        };
    }

    private ScenarioForecast Forecast(string scenario, CompiledModel model) =>
        new(scenario, Series(Draw(model, inDetail: false)).FindAll(estimate => !estimate.InWindow));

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

    private CompiledModel Compile(Scenario? scenario) => new(
        scenario?.Apply(problem.Model.Definition, problem.Model.WindowEnd) ?? problem.Model.Definition,
        [.. problem.Model.Filters.Select(filter => filter.Series)],
        _lastDay);

    /// <summary>
    /// Each draw has its own random stream, the same in every scenario, so that scenarios differ by little but their change.
    /// </summary>
    private List<DrawnPaths> Draw(CompiledModel model, bool inDetail)
    {
        var draws = sample.Draws.SelectMany(chain => chain).ToList();
        var paths = new DrawnPaths?[options.Draws];
        var faults = new Fault?[options.Draws];
        var detailed = (options.Draws + MaxDetailedDraws - 1) / MaxDetailedDraws;
        execution.For(options.Draws, () => new PathDrawer(model, fit.Resolution, _lastDay), (drawer, k) =>
        {
            var random = new RandomStream(execution.Seed, (ulong)k);
            var fitted = draws[(int)((k + 0.5) * draws.Count / options.Draws)];

            // The steps of random walks after the window follow the fitted parameters, and no data bear on them.
            var laterSteps = model.Parameters.Priors.Skip(fitted.Length).Select(prior => prior.Quantile(random.Uniform()));
            (paths[k], faults[k]) = drawer.Draw([.. fitted, .. laterSteps], random, inDetail && k % detailed == 0);
            execution.Report(0.95 * Interlocked.Increment(ref _done) / options.Draws / (1 + options.Scenarios.Count), "drawing paths");
        });

        // A rate that turns negative after the window in a rare draw costs only that draw.
        var failed = faults.OfType<Fault>().ToList();
        if (failed.Count > options.Draws / 100)
        {
            throw failed[0].Refuse($"in the forecast, for {failed.Count} of {options.Draws} posterior draws");
        }

        if (failed.Count > 0)
        {
            _warnings.Add(failed[0].Refuse($"The forecast leaves out {failed.Count} of {options.Draws} posterior draws, for which").Message);
        }

        return [.. paths.OfType<DrawnPaths>()];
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
