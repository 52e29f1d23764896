namespace EpiFlow.Reports.Charts;

/// <summary>A smooth curve through the histogram of some draws, with a Gaussian kernel and Silverman's rule for its width.</summary>
internal static class KernelDensity
{
    private const int Points = 41;
    private const int MaxDraws = 2500;

    /// <summary>The density at evenly spaced values; none if the draws are all alike.</summary>
    /// <param name="draws">The sample.</param>
    /// <param name="supported">
    /// Whether a value is possible. The curve stops at a bound, and is scaled up for the kernel's loss beyond it.
    /// </param>
    public static List<DensityPoint> Of(double[] draws, Func<double, bool> supported)
    {
        double[] sorted = [.. draws.Where((_, index) => index % (1 + (draws.Length / MaxDraws)) == 0).Order()];
        var quartiles = sorted[sorted.Length * 3 / 4] - sorted[sorted.Length / 4];
        var width = 1.06 * (quartiles / 1.34) * Math.Pow(sorted.Length, -0.2);
        if (!(width > 0))
        {
            return [];
        }

        var trimmed = sorted.Length / 500;
        var low = Widened(sorted[trimmed], -2 * width);
        var high = Widened(sorted[^(trimmed + 1)], 2 * width);
        var values = Enumerable.Range(0, Points).Select(k => low + ((high - low) * k / (Points - 1)));
        return [.. values.Select(value => new DensityPoint(value, At(value)))];

        double Widened(double end, double margin) => supported(end + margin) ? end + margin : end;

        double At(double value)
        {
            var offsets = Enumerable.Range(-20, 40).Select(k => (k + 0.5) / 5).ToList();
            var inside = offsets.Where(offset => supported(value + (offset * width))).Sum(Kernel) / offsets.Sum(Kernel);
            return sorted.Sum(draw => Kernel((value - draw) / width)) / (sorted.Length * width * inside);
        }
    }

    private static double Kernel(double distance) => Math.Exp(-distance * distance / 2) / Math.Sqrt(2 * Math.PI);
}

internal sealed record DensityPoint(double Value, double Density);
