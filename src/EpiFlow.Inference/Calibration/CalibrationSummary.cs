using EpiFlow.Forecasts.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Calibration;

/// <summary>
/// How inference fared over many epidemics. Those that did not converge are counted in, because leaving out the hard cases would
/// flatter the method; those that failed have nothing to count.
/// </summary>
internal sealed class CalibrationSummary(IReadOnlyList<Trial> trials)
{
    public IReadOnlyList<Trial> Trials { get; } = trials;

    public int NotConverged => Trials.Count(trial => trial is { Converged: false, Failure: null });

    public int Failed => Trials.Count(trial => trial.Failure is not null);

    public IReadOnlyList<ParameterCalibration> Parameters { get; } =
    [
        .. trials.SelectMany(trial => trial.Parameters).GroupBy(each => each.Name, (name, all) => new ParameterCalibration(
            name,
            Average.Of(all.Select(each => each.Posterior.Mean - each.Truth)),
            all.Average(each => each.Posterior.At(0.975) - each.Posterior.At(0.025)),
            Coverage(all.Select(each => (each.Truth, each.Posterior)), 0.95))),
    ];

    public IReadOnlyList<ForecastCalibration> Forecasts { get; } =
    [
        .. from forecast in trials.SelectMany(trial => trial.Forecasts)
           group forecast by (forecast.Series, forecast.Horizon) into all
           let cases = all.Select(each => (each.Truth, each.Forecast))
           let shares = all.Select(each => each.ShareInside(0.9)).OfType<double>()
           select new ForecastCalibration(
               all.Key.Series, all.Key.Horizon, all.Average(each => each.Truth),
               Coverage(cases, 0.5), Coverage(cases, 0.9), Coverage(cases, 0.95))
           {
               Coverage90TiesShared = shares.Any() ? Average.Of(shares) : null,
           },
    ];

    /// <summary>A central interval includes its ends, so one for a small whole count holds more than its nominal share.</summary>
    private static Average Coverage(IEnumerable<(double Truth, Estimate Estimate)> cases, double level) => Average.Of(
        cases.Select(each => each.Truth >= each.Estimate.At((1 - level) / 2) && each.Truth <= each.Estimate.At((1 + level) / 2) ? 1.0 : 0));
}

/// <summary>A mean over epidemics. Its standard error is not a number where there is only one.</summary>
internal sealed record Average(double Mean, double StdError)
{
    public static Average Of(IEnumerable<double> values)
    {
        var all = values.ToArray();
        return new(all.Average(), all.StandardDeviation() / Math.Sqrt(all.Length));
    }
}

/// <param name="Name">The parameter.</param>
/// <param name="Bias">The posterior mean less the truth.</param>
/// <param name="Width95">The mean width of the central 95% interval.</param>
/// <param name="Coverage95">How often that interval held the truth.</param>
internal sealed record ParameterCalibration(string Name, Average Bias, double Width95, Average Coverage95);

/// <summary>How often the central intervals of the stochastic forecast held the total that was drawn.</summary>
internal sealed record ForecastCalibration(
    string Series, int Horizon, double MeanCount, Average Coverage50, Average Coverage90, Average Coverage95)
{
    /// <summary>The mean of <see cref="ForecastTrial.ShareInside"/>, which is the fair measure for small counts.</summary>
    public Average? Coverage90TiesShared { get; init; }
}
