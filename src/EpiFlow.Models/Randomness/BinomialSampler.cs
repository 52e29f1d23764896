namespace EpiFlow.Models.Randomness;

/// <summary>Binomial draws: inversion for small means, and transformed rejection (BTRS; Hörmann, 1993) for the rest.</summary>
internal static class BinomialSampler
{
    public static long Draw(RandomStream random, long trials, double probability)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(trials);
        return probability switch
        {
            not (>= 0 and <= 1) => throw new ArgumentOutOfRangeException(nameof(probability), probability, "It must lie from 0 to 1."),
            > 0.5 => trials - Draw(random, trials, 1 - probability),
            _ when trials == 0 || probability == 0 => 0,
            _ when trials * probability < PoissonSampler.MinRejectionMean => Invert(random, trials, probability),
            _ => Reject(random, trials, probability),
        };
    }

    private static long Invert(RandomStream random, long n, double p)
    {
        var count = 0L;
        var rest = random.Uniform();
        if (rest < 1 - (n * p))
        {
            return 0;
        }

        var odds = p / (1 - p);
        for (var mass = Math.Exp(n * LogComplement(p)); rest > mass && mass > 1e-18 && count < n; count++)
        {
            rest -= mass;
            mass *= odds * (n - count) / (count + 1);
        }

        return count;
    }

    /// <summary>log(1 - p), corrected for the rounding of 1 - p (Goldberg 1991). MathNet's is several times slower.</summary>
    private static double LogComplement(double p)
    {
        var complement = 1 - p;
        return complement == 1 ? -p : Math.Log(complement) * p / (1 - complement);
    }

    private static long Reject(RandomStream random, long n, double p)
    {
        var sd = Math.Sqrt(n * p * (1 - p));
        var b = 1.15 + (2.53 * sd);
        var a = -0.0873 + (0.0248 * b) + (0.01 * p);
        var squeeze = 0.92 - (4.2 / b);
        while (true)
        {
            var u = random.Uniform() - 0.5;
            var v = random.Uniform();
            var edge = 0.5 - Math.Abs(u);
            var count = Math.Floor((((2 * a / edge) + b) * u) + (n * p) + 0.5);
            if (count < 0 || count > n)
            {
                continue;
            }

            var hat = (2.83 + (5.1 / b)) * sd / ((a / (edge * edge)) + b);
            if ((edge >= 0.07 && v <= squeeze) || Math.Log(v * hat) <= LogWeight(count) - LogWeight(Math.Floor((n + 1) * p)))
            {
                return (long)count;
            }
        }

        // A binomial count is one of two Poisson counts, given their sum.
        double LogWeight(double k) => PoissonSampler.LogProbability(k, n * p) + PoissonSampler.LogProbability(n - k, n * (1 - p));
    }
}
