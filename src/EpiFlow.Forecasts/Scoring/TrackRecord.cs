using EpiFlow.Forecasts.Distributions;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Scoring;

/// <summary>How the forecasts that were published for one place have fared.</summary>
/// <param name="Forecasts">By period, then by horizon.</param>
internal sealed record TrackRecord(IReadOnlyList<PastForecast> Forecasts)
{
    /// <summary>Few enough to show a recent fault, and enough to tell one from bad luck.</summary>
    public const int RecentCount = 12;

    public static TrackRecord Empty { get; } = new([]);

    /// <summary>The newest forecasts of one period ahead. Longer ones overlap, so that their misses come in runs.</summary>
    public Coverage Recent => Coverage.Of(Scored(horizon: 1).TakeLast(RecentCount));

    /// <summary>Those of one horizon whose outcomes are known, oldest first.</summary>
    public IEnumerable<PastForecast> Scored(int horizon) =>
        Forecasts.Where(forecast => forecast.Horizon == horizon && forecast.Outcome is not null);
}

/// <summary>A published forecast of one period.</summary>
/// <param name="Run">The run that published it.</param>
/// <param name="Quantiles">At <see cref="Levels"/>.</param>
/// <param name="Outcome">Null until the period's count is complete.</param>
internal sealed record PastForecast(string Run, int Horizon, DateOnly PeriodEnd, IReadOnlyList<double> Quantiles, double? Outcome)
{
    /// <summary>The levels that every release has published.</summary>
    public static IReadOnlyList<double> Levels { get; } = [0.05, 0.25, 0.5, 0.75, 0.95];

    public Interval Central => new(Quantiles[2], Quantiles[0], Quantiles[4]);

    /// <summary>Whether the 90% interval held the outcome. For a count, its ends are rounded as they were when quoted.</summary>
    public bool? Held => Outcome is { } outcome
        ? Central.Contains(outcome) || (WholeNumbers && outcome >= Math.Round(Central.Low) && outcome <= Math.Round(Central.High))
        : null;

    public bool WholeNumbers { get; init; }

    public double? Wis => Outcome is { } outcome ? QuantileScores.WeightedInterval(Levels, Quantiles, outcome) : null;
}

/// <summary>How many outcomes fell inside their 90% intervals.</summary>
internal sealed record Coverage(int Held, int Count)
{
    /// <summary>Whether intervals that were right would hold so few under 5% of the time, by the binomial distribution.</summary>
    public bool IsTooLow => Count > 0 && Binomial.CDF(0.9, Count, Held) < 0.05;

    public static Coverage Of(IEnumerable<PastForecast> scored) =>
        scored.Aggregate(new Coverage(0, 0), (sum, each) => new Coverage(sum.Held + (each.Held is true ? 1 : 0), sum.Count + 1));
}
