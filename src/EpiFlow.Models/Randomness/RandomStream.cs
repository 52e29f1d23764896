using System.Numerics;

namespace EpiFlow.Models.Randomness;

/// <summary>
/// Seeded random numbers (xoshiro256++; Blackman and Vigna, 2021) for one thread. <see cref="Random"/> will not do: its state
/// cannot be saved, and its sequence may change between releases of .NET.
/// </summary>
internal sealed class RandomStream
{
    private const ulong Golden = 0x9E3779B97F4A7C15;

    private ulong _a, _b, _c, _d;

    /// <summary>Each list of keys gives its own stream, so work that is keyed by its index may run on any thread, in any order.</summary>
    public RandomStream(ulong seed, params ReadOnlySpan<ulong> keys)
    {
        var hash = Mix(seed + Golden);
        foreach (var key in keys)
        {
            hash = Mix(hash + Golden) ^ key;
        }

        hash = Mix(hash);
        _a = Mix(hash += Golden);
        _b = Mix(hash += Golden);
        _c = Mix(hash += Golden);
        _d = Mix(hash + Golden);
    }

    public RandomStream(RandomState state) => (_a, _b, _c, _d) = state;

    public RandomState State => new(_a, _b, _c, _d);

    /// <summary>Never exactly 0 or 1, so its log and its quantiles are finite.</summary>
    public double Uniform() => ((long)(Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>With mean 1.</summary>
    public double Exponential() => -Math.Log(Uniform());

    /// <summary>With mean 0 and variance 1, by Marsaglia's polar method.</summary>
    public double Normal() => NormalPair().First;

    /// <summary>Fills a span with independent standard normals, twice as fast as one at a time.</summary>
    public void Normals(Span<double> values)
    {
        for (var i = 0; i < values.Length; i += 2)
        {
            (values[i], var second) = NormalPair();
            if (i + 1 < values.Length)
            {
                values[i + 1] = second;
            }
        }
    }

    /// <summary>From 0 up to but not including <paramref name="count"/>.</summary>
    public int Index(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        return (int)Math.BigMul(Next(), (ulong)count, out _);
    }

    /// <summary>An exact draw, in a time that does not grow with the mean.</summary>
    public long Poisson(double mean) => PoissonSampler.Draw(this, mean);

    /// <summary>An exact draw, in a time that does not grow with the trials.</summary>
    public long Binomial(long trials, double probability) => BinomialSampler.Draw(this, trials, probability);

    // The finaliser of SplitMix64: a bijection in which every bit of the input moves every bit of the output.
    private static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }

    private (double First, double Second) NormalPair()
    {
        while (true)
        {
            var x = (2 * Uniform()) - 1;
            var y = (2 * Uniform()) - 1;
            var square = (x * x) + (y * y);
            if (square < 1)
            {
                var factor = Math.Sqrt(-2 * Math.Log(square) / square);
                return (x * factor, y * factor);
            }
        }
    }

    private ulong Next()
    {
        var result = BitOperations.RotateLeft(_a + _d, 23) + _a;
        var shifted = _b << 17;
        _c ^= _a;
        _d ^= _b;
        _b ^= _c;
        _a ^= _d;
        _c ^= shifted;
        _d = BitOperations.RotateLeft(_d, 45);
        return result;
    }
}
