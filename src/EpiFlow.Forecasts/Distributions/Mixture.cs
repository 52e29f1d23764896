namespace EpiFlow.Forecasts.Distributions;

/// <summary>
/// The distribution of a draw from one of several, chosen by weight. Where they disagree it is wider than any of them, which an
/// average of their quantiles would hide.
/// </summary>
internal static class Mixture
{
    private const int Bisections = 60;

    /// <summary>Mixes estimates whose weights sum to 1.</summary>
    public static Estimate Of(IReadOnlyList<(Estimate Estimate, double Weight)> components)
    {
        var parts = components.Where(part => part.Weight > 0).ToArray();
        return new(
            parts.Sum(part => part.Weight * part.Estimate.Mean),
            [.. Enumerable.Range(0, Estimate.Levels.Count).Select(level => Quantile(parts, level))]);
    }

    // The mixture's quantile lies between its components' quantiles at the same level, so counts can never come out negative.
    private static double Quantile((Estimate Estimate, double Weight)[] parts, int level)
    {
        var low = parts.Min(part => part.Estimate.Quantiles[level]);
        var high = parts.Max(part => part.Estimate.Quantiles[level]);
        if (Reaches(low))
        {
            return low;
        }

        for (var step = 0; step < Bisections && low < high; step++)
        {
            var middle = (low + high) / 2;
            if (Reaches(middle))
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;

        bool Reaches(double value)
        {
            var probability = 0.0;
            foreach (var (estimate, weight) in parts)
            {
                probability += weight * AtOrBelow(estimate.Quantiles, value);
            }

            return probability >= Estimate.Levels[level];
        }
    }

    /// <summary>
    /// The distribution function: straight between quantiles, with the outer pieces continued to 0 and 1. Ties are jumps.
    /// </summary>
    private static double AtOrBelow(double[] quantiles, double value)
    {
        var piece = 0;
        while (piece < quantiles.Length - 2 && quantiles[piece + 1] <= value)
        {
            piece++;
        }

        var width = quantiles[piece + 1] - quantiles[piece];
        if (width == 0)
        {
            return value < quantiles[piece] ? 0 : 1;
        }

        var from = Estimate.Levels[piece];
        var to = Estimate.Levels[piece + 1];
        return Math.Clamp(from + ((to - from) * (value - quantiles[piece]) / width), 0, 1);
    }
}
