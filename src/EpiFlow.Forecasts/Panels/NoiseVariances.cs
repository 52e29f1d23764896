using MathNet.Numerics.Statistics;

namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// How far each value of log(1 + count) is likely to lie from its level: the variance that its size implies, times the region's recent
/// dispersion. That is measured by second differences, which have six times the variance of independent noise and nothing of a trend.
/// </summary>
internal static class NoiseVariances
{
    /// <summary>The variance of a large count's noise in logs, before a region's own dispersion multiplies it.</summary>
    public const double Base = 0.005;

    private const double HalfLifeWeeks = 10;

    /// <summary>The weight of a dispersion of 1, in periods.</summary>
    private const double PriorPeriods = 2;

    private const double MinDispersion = 0.25;

    /// <summary>No second difference counts as more than this multiple of the usual.</summary>
    private const double MaxMultiple = 4;

    /// <summary>Fewer regions cannot tell a bend that they share from their own noise.</summary>
    private const int MinRegionsForBend = 6;

    /// <summary>A table of variances, each from the values up to its own period.</summary>
    public static double[] Of(double[] logs, int width, double weeksPerPeriod)
    {
        double[] bends = [.. logs.Select((log, k) => k < 2 * width ? double.NaN : log - (2 * logs[k - width]) + logs[k - (2 * width)])];
        double[] commonBends = [.. bends.Chunk(Math.Max(width, 1)).Select(CommonBend)];
        var memory = Math.Pow(0.5, Math.Min(weeksPerPeriod, 1) / HalfLifeWeeks);
        var variances = new double[logs.Length];
        for (var r = 0; r < width; r++)
        {
            var sum = PriorPeriods;
            var weight = PriorPeriods;
            var level = 0.0;
            for (var k = r; k < logs.Length; k += width)
            {
                var before = k >= width ? logs[k - width] : double.NaN;
                level = double.IsNaN(logs[k]) ? level : double.IsNaN(before) ? logs[k] : (logs[k] + before) / 2;
                var expected = CountSeries.PoissonVariance(Math.Exp(level) - 1) + Base;
                if (double.IsFinite(bends[k]) && level > 0)
                {
                    var score = Math.Abs(bends[k] - commonBends[k / width]) / Math.Sqrt(6 * expected * 2 / Math.PI);
                    sum = (memory * sum) + Math.Min(score, MaxMultiple * Math.Max(sum / weight, 1));
                    weight = (memory * weight) + 1;
                }

                variances[k] = expected * Math.Max(Math.Pow(sum / weight, 2), MinDispersion);
            }
        }

        return variances;
    }

    private static double CommonBend(double[] bends)
    {
        double[] known = [.. bends.Where(double.IsFinite)];
        return known.Length < MinRegionsForBend ? 0 : ArrayStatistics.MedianInplace(known);
    }
}
