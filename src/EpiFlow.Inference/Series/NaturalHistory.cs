namespace EpiFlow.Inference.Series;

/// <summary>A disease and one counted outcome of it. Each value is the median of a prior, which the data then move.</summary>
/// <param name="GenerationDays">The mean time from an infection to those that it causes. Above 0.</param>
/// <param name="DelayDays">The mean time from infection to the outcome's being counted. Above 0.</param>
internal sealed record NaturalHistory(double GenerationDays, double DelayDays)
{
    /// <summary>
    /// Counted outcomes for each infection, from 0 to 1. Without it, or without a population, no class is given in people.
    /// </summary>
    public double? OutcomesPerInfection { get; init; }

    /// <summary>The mean time for which an infection protects: a year by default.</summary>
    public double ImmunityDays { get; init; } = 365;

    /// <summary>
    /// The amplitude of the yearly cosine in log transmission: 0.1 is about 10% either way. By default there is no season.
    /// </summary>
    public double Seasonality { get; init; }

    /// <summary>The day of the year on which transmission is highest, from 1 to 366. Counts peak some weeks later.</summary>
    public double PeakDay { get; init; } = 1;

    /// <summary>The mean time from infection to the leading series' being counted: a third of <see cref="DelayDays"/> by default.</summary>
    public double? LeadingDelayDays { get; init; }
}
