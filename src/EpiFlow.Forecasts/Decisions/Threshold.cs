namespace EpiFlow.Forecasts.Decisions;

/// <summary>A level of a series at which somebody would act.</summary>
/// <param name="Name">What the pipeline file calls it.</param>
/// <param name="Value">For one period, in the series' own units unless <paramref name="IsRate"/>.</param>
/// <param name="IsRate">Whether the value is per 100,000 people, so that it suits regions of any size.</param>
internal sealed record Threshold(string Name, double Value, bool IsRate = false)
{
    public const double RatePer = 100_000;

    /// <summary>The regions that it applies to, by code. Empty for all of them.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>In the series' own units; null for a rate of counts whose population is unknown.</summary>
    /// <param name="people">The people that the series' values refer to: the population for counts, and 100 for a percentage.</param>
    public double? LevelFor(double? people) => IsRate ? Value * people / RatePer : Value;
}
