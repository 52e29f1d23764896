namespace EpiFlow.Models.Randomness;

/// <summary>Gamma-distributed noise, by the method of Marsaglia and Tsang (2000).</summary>
internal static class GammaSampler
{
    /// <summary>A positive random factor with mean 1 and the given variance. With no variance it draws nothing.</summary>
    public static double Factor(this RandomStream random, double variance) => variance > 1e-300 ? variance * Draw(random, 1 / variance) : 1;

    private static double Draw(RandomStream random, double shape)
    {
        if (shape < 1)
        {
            return Draw(random, shape + 1) * Math.Pow(random.Uniform(), 1 / shape);
        }

        var centre = shape - (1.0 / 3);
        while (true)
        {
            var normal = random.Normal();
            var cube = Math.Pow(1 + (normal / Math.Sqrt(9 * centre)), 3);
            if (cube > 0 && -random.Exponential() < (normal * normal / 2) + (centre * (1 - cube + Math.Log(cube))))
            {
                return centre * cube;
            }
        }
    }
}
