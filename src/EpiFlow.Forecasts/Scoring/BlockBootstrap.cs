using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Forecasts.Scoring;

/// <summary>
/// The circular block bootstrap (Politis and Romano 1992) over a backtest's origins. An origin's regions and horizons are drawn together,
/// and so are runs of neighbouring origins, because their errors are alike. Drawing single forecasts would give far too narrow intervals.
/// </summary>
internal sealed class BlockBootstrap
{
    private const int Resamples = 1000;
    private const int MinBlocks = 3;

    /// <summary>For each resample, how often each origin was drawn. Empty where the origins are too few.</summary>
    private readonly double[][] _counts;

    /// <param name="horizons">Forecasts from origins closer than this share outcomes, so no block is shorter.</param>
    public BlockBootstrap(int origins, int horizons)
    {
        var length = Math.Max(horizons, (int)Math.Ceiling(Math.Sqrt(origins)));
        var random = new Random(1);
        _counts = new double[origins >= MinBlocks * length ? Resamples : 0][];
        foreach (ref var counts in _counts.AsSpan())
        {
            counts = new double[origins];
            var origin = 0;
            for (var drawn = 0; drawn < origins; drawn++)
            {
                origin = drawn % length == 0 ? random.Next(origins) : (origin + 1) % origins;
                counts[origin]++;
            }
        }
    }

    /// <summary>The ratio of two sums, given each origin's part of them in order of date; null where it is not finite.</summary>
    public Ratio? RatioOf(double[] numerators, double[] denominators)
    {
        var value = numerators.Sum() / denominators.Sum();
        var ratios = _counts
            .Select(counts => TensorPrimitives.Dot<double>(counts, numerators) / TensorPrimitives.Dot<double>(counts, denominators))
            .Where(double.IsFinite)
            .ToArray();
        Array.Sort(ratios);
        return !double.IsFinite(value) ? null
            : ratios.Length < Resamples / 2 ? new Ratio(value, null, null)
            : new Ratio(value, SortedArrayStatistics.Quantile(ratios, 0.05), SortedArrayStatistics.Quantile(ratios, 0.95));
    }
}

/// <summary>A ratio with the ends of its 90% confidence interval, which are null where the origins are too few to give one.</summary>
internal sealed record Ratio(double Value, double? Low, double? High);
