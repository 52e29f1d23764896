using EpiFlow.Forecasts.Distributions;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>
/// Forecasts that need no model, and that a model has to beat. Each takes consecutive totals, with null for a missing one, and gives
/// an estimate for each horizon from 1; or none at all, where a total that it needs is missing.
/// </summary>
internal static class Baselines
{
    private const double LogSdPerPeriod = 0.2;

    /// <summary>The ends of a walk that are carried to its next step, which bounds the work at long horizons.</summary>
    private const int MaxEnds = 2000;

    /// <summary>
    /// A random walk from the last total, whose steps are the past differences and their negatives, with its ends floored at zero.
    /// Every combination of steps is counted, so it needs no random numbers.
    /// </summary>
    public static IReadOnlyList<Estimate> Flat(IReadOnlyList<double?> totals, int horizons)
    {
        var steps = totals.Zip(totals.Skip(1), (before, after) => after - before).OfType<double>()
            .SelectMany(step => new[] { step, -step }).ToList();
        if (steps.Count == 0 || totals[^1] is not { } last)
        {
            return [];
        }

        List<Estimate> estimates = [];
        for (double[] ends = [last]; estimates.Count < horizons; ends = Thinned(ends))
        {
            ends = [.. ends.SelectMany(_ => steps, (end, step) => end + step)];
            Array.Sort(ends);
            estimates.Add(new(
                ends.Average(end => Math.Max(end, 0)), [.. Estimate.Levels.Select(level => Math.Max(Quantile(ends, level), 0))]));
        }

        return estimates;
    }

    /// <summary>
    /// Log-normal, with the growth of the last two periods carried on. Growth from zero has no rate, so the median then stays level.
    /// </summary>
    public static IReadOnlyList<Estimate> Trend(IReadOnlyList<double?> totals, int horizons)
    {
        if (totals is not [.., { } earlier, _, { } last])
        {
            return [];
        }

        var (from, ratio) = (Math.Max(last, 0), earlier > 0 && last > 0 ? last / earlier : 1);
        return [.. Enumerable.Range(1, horizons).Select(horizon =>
        {
            var (median, sd) = (from * Math.Pow(ratio, horizon / 2.0), LogSdPerPeriod * horizon);
            return new Estimate(
                median * Math.Exp(sd * sd / 2), [.. Estimate.Levels.Select(level => median * Math.Exp(Normal.InvCDF(0, sd, level)))]);
        })];
    }

    /// <summary>The quantile of equally likely values in order. Exactly between two, it is their mean, which keeps the symmetry.</summary>
    private static double Quantile(double[] sorted, double level)
    {
        var position = Math.Round(level * sorted.Length, 6);
        return (sorted[(int)Math.Ceiling(position) - 1] + sorted[(int)position]) / 2;
    }

    private static double[] Thinned(double[] sorted) =>
        sorted.Length <= MaxEnds ? sorted : [.. Enumerable.Range(0, MaxEnds).Select(k => Quantile(sorted, (k + 0.5) / MaxEnds))];
}
