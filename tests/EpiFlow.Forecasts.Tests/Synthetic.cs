using EpiFlow.Forecasts.Vintages;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Tests;

/// <summary>Made-up weekly counts, from which vintages are cut.</summary>
internal static class Synthetic
{
    public static readonly DateOnly FirstEnd = new(2021, 1, 2);

    public static Vintage Of(params double?[][] regions) => Cut(regions, regions[0].Length);

    /// <summary>What was known after some weeks.</summary>
    public static Vintage Cut(double?[][] regions, int weeks) =>
        new(FirstEnd.AddDays(7 * (weeks - 1)), 7, [.. regions.Select((values, r) => new RegionHistory($"R{r}", 1e6, values[..weeks]))]);

    /// <summary>Poisson counts about a mean for each region and week.</summary>
    public static double?[][] Counts(int regions, int weeks, Func<int, int, double> mean, int seed = 1)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, regions).Select(r =>
            Enumerable.Range(0, weeks).Select(t => (double?)Poisson.Sample(random, mean(r, t))).ToArray())];
    }

    /// <summary>Waves in logs: a second-order autoregression with a period of about half a year.</summary>
    public static double[] Waves(int weeks, double sd, int seed)
    {
        var random = new Random(seed);
        var logs = new double[weeks];
        for (var t = 2; t < weeks; t++)
        {
            logs[t] = (1.7 * logs[t - 1]) - (0.77 * logs[t - 2]) + Normal.Sample(random, 0, sd);
        }

        return logs;
    }

    /// <summary>Regions of different sizes, with waves in common and smaller ones of their own.</summary>
    public static double?[][] Epidemics(int regions, int weeks)
    {
        var common = Waves(weeks, 0.07, seed: 100);
        var own = Enumerable.Range(0, regions).Select(r => Waves(weeks, 0.03, seed: 200 + r)).ToList();
        return Counts(regions, weeks, (r, t) => 40 * (r + 1) * Math.Exp(common[t] + own[r][t]));
    }
}
