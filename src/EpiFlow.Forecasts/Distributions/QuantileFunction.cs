using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Distributions;

/// <summary>
/// The whole distribution that quantiles at <see cref="Estimate.Levels"/> stand for. It is linear between them in the normal score of
/// the level, and its tails carry on at the slope of the outermost pair, down to zero at the least.
/// </summary>
internal static class QuantileFunction
{
    private static readonly double[] Knots = [.. Estimate.Levels.Select(level => Normal.InvCDF(0, 1, level))];
    private static readonly double[] MeanScores = EvenScores(200);

    /// <summary>The normal scores of some equally likely values, in order.</summary>
    public static double[] EvenScores(int count) => [.. Enumerable.Range(0, count).Select(k => Normal.InvCDF(0, 1, (k + 0.5) / count))];

    /// <summary>The values at some normal scores, which must be in order.</summary>
    public static double[] At(double[] quantiles, double[] scores)
    {
        var values = new double[scores.Length];
        var upper = 1;
        for (var k = 0; k < scores.Length; k++)
        {
            while (upper < Knots.Length - 1 && Knots[upper] < scores[k])
            {
                upper++;
            }

            var share = (scores[k] - Knots[upper - 1]) / (Knots[upper] - Knots[upper - 1]);
            values[k] = Math.Max(quantiles[upper - 1] + (share * (quantiles[upper] - quantiles[upper - 1])), 0);
        }

        return values;
    }

    /// <summary>The quantiles with their mean.</summary>
    public static Estimate Summarise(double[] quantiles) => new(At(quantiles, MeanScores).Average(), quantiles);
}
