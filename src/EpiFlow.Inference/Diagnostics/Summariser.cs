using EpiFlow.Forecasts.Results;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Diagnostics;

/// <summary>
/// Summarises quantities drawn in chains of one shape, with rank-normalised split R-hat and bulk and tail effective sample sizes
/// as Stan defines them. It may be shared between threads.
/// </summary>
internal sealed class Summariser(int chainCount, int length)
{
    // The normal score of every rank, which all quantities share.
    private readonly double[] _scores = Scores(2 * chainCount * (length / 2));

    public ParameterSummary Summarise(string name, IReadOnlyList<double[]> chains)
    {
        var draws = SplitChains.Split(chains);
        var bulk = Split(RankNormalise(draws, out var sorted));
        if (length % 2 == 1)
        {
            sorted = [.. chains.SelectMany(chain => chain).Order()];
        }

        var low = Quantile(0.05);
        var median = Quantile(0.5);
        var high = Quantile(0.95);
        var folded = Split(RankNormalise(Array.ConvertAll(draws, x => Math.Abs(x - median)), out _));
        var tail = Math.Min(Below(low).EffectiveSize(), Below(high).EffectiveSize());
        var (mean, sd) = ArrayStatistics.MeanStandardDeviation(sorted);
        return new(name, mean, sd, low, median, high, Math.Max(bulk.Rhat, folded.Rhat), bulk.EffectiveSize(), tail);

        double Quantile(double level) => SortedArrayStatistics.QuantileCustom(sorted, level, QuantileDefinition.R7);

        SplitChains Below(double limit) => Split(Array.ConvertAll(draws, x => x <= limit ? 1.0 : 0));
    }

    private static double[] Scores(int count) => [.. Enumerable.Range(0, count).Select(index => Score(index, count))];

    private static double Score(double index, int count) => Normal.InvCDF(0, 1, (index + 0.625) / (count + 0.25));

    private SplitChains Split(double[] draws) => new(draws, 2 * chainCount);

    // Ties, which every rejected proposal makes, share their mean rank.
    private double[] RankNormalise(double[] draws, out double[] sorted)
    {
        sorted = [.. draws];
        var order = Enumerable.Range(0, draws.Length).ToArray();
        Array.Sort(sorted, order);
        var scores = new double[draws.Length];
        for (int first = 0, last = 0; first < sorted.Length; last = first)
        {
            while (last + 1 < sorted.Length && sorted[last + 1] == sorted[first])
            {
                last++;
            }

            var score = (first + last) % 2 == 0 ? _scores[(first + last) / 2] : Score((first + last) / 2.0, draws.Length);
            for (; first <= last; first++)
            {
                scores[order[first]] = score;
            }
        }

        return scores;
    }
}
