using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Models;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Inference.Calibration;

/// <summary>Repeats an experiment, as in Appendix C of Li et al. (2021). Each epidemic has one thread and its own random numbers.</summary>
internal sealed class Calibrator(CalibrationDesign design, Execution execution)
{
    // It has the fit's own window, because the knots of a random walk are laid out from that window's end.
    private readonly CompiledModel _whole = new(design.Model, design.Series, design.LastDay);

    /// <summary>More epidemics leave the earlier ones as they were.</summary>
    /// <exception cref="ModelException">No epidemic could be drawn, or none could be fitted.</exception>
    public static IReadOnlyList<Trial> Run(CalibrationDesign design, int epidemics, Execution execution)
    {
        var trials = new Trial[epidemics];
        var done = 0;
        execution.For(epidemics, () => new Calibrator(design, execution), (calibrator, index) =>
        {
            trials[index] = calibrator.Try(new RandomStream(execution.Seed, (ulong)index));
            var count = Interlocked.Increment(ref done);
            execution.Report((double)count / epidemics, $"{count} of {epidemics} epidemics");
        });
        return Array.TrueForAll(trials, trial => trial.Failure is not null) ? throw trials[0].Failure! : trials;
    }

    private Trial Try(RandomStream random)
    {
        var (values, epidemic) = PriorPredictive.Draw(_whole, design.Given, design.Method, design.LastDay, random, execution.Cancellation);
        var truth = _whole.Parameters.Names.Zip(values).ToDictionary();
        var problem = new Problem(design.Model, [.. design.Series.Zip(epidemic.Series, InWindow)]);
        try
        {
            var fit = Fitter.Fit(problem, design.Fit, Stage());
            var sample = Sampler.Sample(problem.Posterior(fit), design.Sample, Stage());
            var forecast = Forecaster.Forecast(problem, fit, sample, design.Forecast with { Scenarios = [] }, Stage());
            var parameters = problem.Parameters.Names.Select((name, k) =>
                new ParameterTrial(name, truth[name], Estimate.Of([.. sample.Draws.SelectMany(chain => chain, (_, draw) => draw[k])])));
            return new(sample.Converged, [.. parameters], [.. Compare(forecast, epidemic)]);
        }
        catch (ModelException failure)
        {
            return new(Converged: false, [], []) { Failure = failure };
        }

        Execution Stage() => new((ulong)Math.ScaleB(random.Uniform(), 52)) { Cancellation = execution.Cancellation };
    }

    private static ObservedSeries InWindow(ObservedSeries series, IReadOnlyList<double[]> drawn) =>
        series with { Values = [.. drawn.Take(series.Values.Count).Select(period => Array.ConvertAll(period, count => (double?)count))] };

    private IEnumerable<ForecastTrial> Compare(ForecastResult forecast, Epidemic epidemic) =>
        from series in design.Series.Index()
        from estimate in forecast.Series
        where estimate is { Kind: PathKind.Stochastic, Row: ForecastResult.All, InWindow: false } && estimate.Series == series.Item.Name
        let period = (int)Math.Round((estimate.Day - series.Item.Start) / series.Item.Period)
        let truth = epidemic.Series[series.Index][period - 1].Sum()
        let horizon = period - series.Item.Values.Count
        select new ForecastTrial(estimate.Series, horizon, truth, estimate.Value)
        {
            Rank = series.Index == 0 && forecast.Paths?.ByHorizon.ElementAtOrDefault(horizon - 1) is { } paths ? Rank(truth, paths) : null,
        };

    private static (double Under, double UpTo) Rank(double truth, double[] paths) =>
        (paths.Average(value => value < truth ? 1.0 : 0), paths.Average(value => value <= truth ? 1.0 : 0));
}
