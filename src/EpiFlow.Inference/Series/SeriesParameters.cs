using EpiFlow.Models.Randomness;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Inference.Series;

/// <summary>
/// One draw from the ready-made model's prior. What a <see cref="NaturalHistory"/> gives is drawn as a multiple of it, and changes in
/// transmission are measured by the weekly growth that they cause, so that one set of draws serves every disease and region.
/// </summary>
internal sealed class SeriesParameters
{
    public const int DesignSize = 128;

    /// <param name="draw">Gives a log-normal value from its median and the standard deviation of its log.</param>
    private SeriesParameters(Func<double, double, double> draw)
    {
        DelayFactor = draw(1, 0.2);
        OutcomeFactor = draw(1, 0.5);
        ImmunityFactor = draw(1, 0.4);
        SeasonalityFactor = draw(1, 0.4);
        ReversionDays = draw(70, 0.7);
        Volatility = draw(0.07, 0.6);
        TrendVolatility = draw(0.02, 0.8);
        LevelVolatility = draw(0.04, 0.7);
        Noise = draw(0.08, 0.9);
        Dispersion = draw(1.5, 0.4);
        LeadingNoise = draw(0.08, 0.8);
        LeadingDrift = draw(0.08, 0.5);
        FirstGrowthSd = draw(0.3, 0.7);
    }

    /// <summary>The draws on which every region is fitted: a Latin hypercube, with each point beside its mirror image.</summary>
    public static IReadOnlyList<SeriesParameters> Design { get; } = LatinHypercube();

    public double DelayFactor { get; }

    /// <summary>Multiplies the outcomes per infection, and so how many can be counted before susceptibles run short.</summary>
    public double OutcomeFactor { get; }

    public double ImmunityFactor { get; }

    public double SeasonalityFactor { get; }

    /// <summary>The time in which transmission returns to its usual level.</summary>
    public double ReversionDays { get; }

    /// <summary>The standard deviation of a week's change in weekly growth.</summary>
    public double Volatility { get; }

    /// <summary>The same for the trend of that change.</summary>
    public double TrendVolatility { get; }

    /// <summary>
    /// The standard deviation of a week's change in the log of the level that does not carry on, as when reporting changes.
    /// </summary>
    public double LevelVolatility { get; }

    /// <summary>The standard deviation of a large count about its mean, in logs.</summary>
    public double Noise { get; }

    /// <summary>The variance of a small count as a multiple of its mean.</summary>
    public double Dispersion { get; }

    public double LeadingNoise { get; }

    /// <summary>The standard deviation of a week's change in the log ratio of the leading series to the outcome.</summary>
    public double LeadingDrift { get; }

    /// <summary>The standard deviation of weekly growth when the series begins.</summary>
    public double FirstGrowthSd { get; }

    private static List<SeriesParameters> LatinHypercube()
    {
        List<double[]> columns = [];
        return [.. Enumerable.Range(0, DesignSize).Select(point =>
        {
            var column = 0;
            return new SeriesParameters((median, logSd) =>
            {
                if (column == columns.Count)
                {
                    columns.Add(ShuffledScores(column));
                }

                return median * Math.Exp(logSd * columns[column++][point]);
            });
        })];
    }

    private static double[] ShuffledScores(int column)
    {
        var random = new RandomStream(1, (ulong)column);
        return [.. Enumerable.Range(0, DesignSize / 2)
            .Select(k => Normal.InvCDF(0, 1, (k + 0.5) / DesignSize) * ((2 * random.Index(2)) - 1))
            .OrderBy(_ => random.Uniform())
            .SelectMany(score => new[] { score, -score })];
    }
}
