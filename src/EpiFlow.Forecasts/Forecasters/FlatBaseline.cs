using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>
/// The baseline that assumes no change: a random walk from the last value, whose steps are the past differences and their negatives,
/// with its ends floored at zero. Every combination of steps is counted, so it needs no random numbers.
/// </summary>
internal sealed class FlatBaseline : IForecaster
{
    /// <summary>The ends of a walk that are carried to its next step, which bounds the work at long horizons.</summary>
    private int MaxEnds { get; init; } = 2000;

    /// <summary>Takes evenly spaced quantiles of the steps and ends, for backtests of thousands of long histories.</summary>
    public static FlatBaseline Coarse { get; } = new() { MaxEnds = 100, MaxSteps = 100 };

    /// <summary>The steps that are taken, which by default are all of them.</summary>
    private int MaxSteps { get; init; } = int.MaxValue;

    public string Name => "flat";

    public IReadOnlyList<RegionForecast?> Forecast(Vintage vintage, int horizons) =>
        [.. vintage.Regions.Select(region => Forecast(region.Values, horizons))];

    private RegionForecast? Forecast(double?[] values, int horizons)
    {
        var steps = values.Zip(values.Skip(1), (before, after) => after - before).OfType<double>()
            .SelectMany(step => new[] { step, -step }).Order().ToArray();
        if (steps.Length == 0 || values[^1] is not { } last)
        {
            return null;
        }

        steps = Thinned(steps, MaxSteps);
        List<Estimate> estimates = [];
        for (double[] ends = [last]; estimates.Count < horizons; ends = Thinned(ends, MaxEnds))
        {
            ends = [.. ends.SelectMany(_ => steps, (end, step) => end + step)];
            Array.Sort(ends);
            var mean = ends.Average(end => Math.Max(end, 0));
            estimates.Add(new Estimate(mean, [.. Estimate.Levels.Select(level => Math.Max(Quantile(ends, level), 0))]));
        }

        return new RegionForecast(estimates);
    }

    /// <summary>The quantile of equally likely values in order. Exactly between two, it is their mean, which keeps the symmetry.</summary>
    private static double Quantile(double[] sorted, double level)
    {
        var position = Math.Round(level * sorted.Length, 6);
        return (sorted[(int)Math.Ceiling(position) - 1] + sorted[(int)position]) / 2;
    }

    private static double[] Thinned(double[] sorted, int count) =>
        sorted.Length <= count ? sorted : [.. Enumerable.Range(0, count).Select(k => Quantile(sorted, (k + 0.5) / count))];
}
