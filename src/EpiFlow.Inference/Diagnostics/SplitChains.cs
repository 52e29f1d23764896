using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Diagnostics;

/// <summary>
/// One quantity's draws with each chain cut in half, so that a drift within a chain shows as a disagreement between chains
/// (Vehtari, Gelman, Simpson, Carpenter and Bürkner, 2021).
/// </summary>
internal sealed class SplitChains
{
    /// <summary>R-hat is infinite for chains that never move; it stops here so that it can be stored and printed.</summary>
    public const double MaxRhat = 100;

    private readonly double[][] _centred;
    private readonly int _length;
    private readonly double _within;
    private readonly double _pooled;

    /// <param name="draws">The halves, end to end, as <see cref="Split"/> gives them.</param>
    /// <param name="halves">Twice the number of chains.</param>
    public SplitChains(double[] draws, int halves)
    {
        _length = draws.Length / halves;
        _centred = new double[halves][];
        var means = new double[halves];
        for (var k = 0; k < halves; k++)
        {
            var half = draws.AsSpan(k * _length, _length);
            means[k] = TensorPrimitives.Sum(half) / _length;
            TensorPrimitives.Subtract(half, means[k], _centred[k] = new double[_length]);
        }

        _within = Autocovariance(0) * _length / (_length - 1);
        _pooled = Autocovariance(0) + ArrayStatistics.Variance(means);
    }

    public double Rhat => _within > 0 ? Math.Min(Math.Sqrt(_pooled / _within), MaxRhat) : MaxRhat;

    /// <summary>Lays the halves of chains of one length end to end. An odd chain loses its middle draw.</summary>
    public static double[] Split(IReadOnlyList<double[]> chains)
    {
        var length = chains[0].Length / 2;
        var draws = new double[2 * length * chains.Count];
        for (var k = 0; k < chains.Count; k++)
        {
            chains[k].AsSpan(..length).CopyTo(draws.AsSpan(2 * k * length));
            chains[k].AsSpan(^length..).CopyTo(draws.AsSpan(((2 * k) + 1) * length));
        }

        return draws;
    }

    /// <summary>The squared Monte Carlo error of the mean of all the draws, allowing for autocorrelation.</summary>
    public static double VarianceOfMean(IReadOnlyList<double[]> chains)
    {
        var split = new SplitChains(Split(chains), 2 * chains.Count);
        return split._pooled / split.EffectiveSize();
    }

    /// <summary>
    /// The effective sample size of the mean, by Geyer's initial monotone sequence; 1 for a constant. Only the lags that the
    /// sequence reaches are computed, which for chains that mix is far cheaper than a Fourier transform.
    /// </summary>
    public double EffectiveSize()
    {
        if (!(_pooled > 0))
        {
            return 1;
        }

        var time = -1.0;
        var least = double.PositiveInfinity;
        var even = 1.0;
        for (var lag = 0; lag < _length - 5; lag += 2)
        {
            var pair = even + Autocorrelation(lag + 1);
            if (pair <= 0)
            {
                break;
            }

            least = Math.Min(least, pair);
            time += 2 * least;
            even = Autocorrelation(lag + 2);
        }

        var count = _length * _centred.Length;
        return count / Math.Max(time + Math.Max(even, 0), 1 / Math.Log10(count));
    }

    private double Autocorrelation(int lag) => 1 - ((_within - Autocovariance(lag)) / _pooled);

    private double Autocovariance(int lag)
    {
        var sum = 0.0;
        foreach (var half in _centred)
        {
            sum += TensorPrimitives.Dot<double>(half.AsSpan(lag..), half.AsSpan(..^lag));
        }

        return sum / _length / _centred.Length;
    }
}
