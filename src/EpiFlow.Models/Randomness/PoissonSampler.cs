using MathNet.Numerics;

namespace EpiFlow.Models.Randomness;

/// <summary>Poisson draws: inversion for small means, and transformed rejection (PTRS; Hörmann, 1993) for the rest.</summary>
internal static class PoissonSampler
{
    /// <summary>The mean from which transformed rejection is valid, for binomial draws too.</summary>
    public const double MinRejectionMean = 10;

    private const double GreatestMean = 1e18;

    public static long Draw(RandomStream random, double mean) => mean switch
    {
        0 => 0,
        > 0 and < MinRejectionMean => Invert(random, mean),
        >= MinRejectionMean and <= GreatestMean => Reject(random, mean),
        _ => throw new ArgumentOutOfRangeException(nameof(mean), mean, "A Poisson mean must lie between 0 and 1e18."),
    };

    /// <summary>The log probability of a count, arranged so that no large terms cancel when the mean is huge.</summary>
    public static double LogProbability(double count, double mean)
    {
        if (count < 30)
        {
            return (count * Math.Log(mean)) - mean - SpecialFunctions.FactorialLn((int)count);
        }

        // count log(count / mean) - (count - mean), by its series in v where the two nearly cancel.
        var v = (count - mean) / (count + mean);
        var deviance = Math.Abs(v) < 0.01
            ? ((count - mean) * v) + (2 * count * v * v * v * ((1.0 / 3) + (v * v * (0.2 + (v * v / 7)))))
            : (count * Math.Log(count / mean)) - (count - mean);
        var inverseSquare = 1 / (count * count);
        var stirling = ((1.0 / 12) - (inverseSquare * ((1.0 / 360) - (inverseSquare / 1260)))) / count;
        return -deviance - stirling - (Math.Log(2 * Math.PI * count) / 2);
    }

    private static long Invert(RandomStream random, double mean)
    {
        var count = 0L;
        var rest = random.Uniform();
        if (rest < 1 - mean)
        {
            return 0;
        }

        for (var mass = Math.Exp(-mean); rest > mass && mass > 1e-18; mass *= mean / ++count)
        {
            rest -= mass;
        }

        return count;
    }

    private static long Reject(RandomStream random, double mean)
    {
        var b = 0.931 + (2.53 * Math.Sqrt(mean));
        var a = -0.059 + (0.02483 * b);
        var squeeze = 0.9277 - (3.6224 / (b - 2));
        while (true)
        {
            var u = random.Uniform() - 0.5;
            var v = random.Uniform();
            var edge = 0.5 - Math.Abs(u);
            var count = Math.Floor((((2 * a / edge) + b) * u) + mean + 0.43);
            if (edge >= 0.07 && v <= squeeze)
            {
                return (long)count;
            }

            var hat = (1.1239 + (1.1328 / (b - 3.4))) / ((a / (edge * edge)) + b);
            if (count >= 0 && Math.Log(v * hat) <= LogProbability(count, mean))
            {
                return (long)count;
            }
        }
    }
}
