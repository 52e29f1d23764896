using System.Text.Json.Serialization;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Forecasts.Distributions;

/// <summary>A distribution, by its mean and its quantiles at <see cref="Levels"/>.</summary>
internal sealed record Estimate(double Mean, double[] Quantiles)
{
    /// <summary>The 23 levels that forecast hubs use.</summary>
    public static IReadOnlyList<double> Levels { get; } = [0.01, 0.025, .. Enumerable.Range(1, 19).Select(k => k / 20.0), 0.975, 0.99];

    [JsonIgnore]
    public double Q05 => Quantiles[2];

    [JsonIgnore]
    public double Q25 => Quantiles[6];

    [JsonIgnore]
    public double Median => Quantiles[11];

    [JsonIgnore]
    public double Q75 => Quantiles[16];

    [JsonIgnore]
    public double Q95 => Quantiles[20];

    /// <summary>The median and the 90% interval.</summary>
    [JsonIgnore]
    public Interval Central => new(Median, Q05, Q95);

    /// <summary>Summarises a sample, which it sorts in place.</summary>
    public static Estimate Of(double[] sample)
    {
        Array.Sort(sample);
        return new(sample.Average(),
            [.. Levels.Select(level => SortedArrayStatistics.QuantileCustom(sample, level, QuantileDefinition.R7))]);
    }

    /// <summary>The quantile at one of <see cref="Levels"/>.</summary>
    public double At(double level) => Quantiles[Enumerable.Range(0, Levels.Count).Single(k => Math.Abs(Levels[k] - level) < 1e-9)];
}
