namespace EpiFlow.Forecasts.Vintages;

/// <summary>One series in every region, as it was known at a forecast's origin. A single place is the case of one region.</summary>
/// <param name="LastPeriodEnd">The origin: the last day of the newest period. Horizon 1 is the period after it.</param>
/// <param name="PeriodDays">The days in a period.</param>
/// <param name="Regions">
/// Their histories, which are all of one length and end at the origin. A total of the others is not among them.
/// </param>
internal sealed record Vintage(DateOnly LastPeriodEnd, int PeriodDays, IReadOnlyList<RegionHistory> Regions)
{
    /// <summary>For a rate, the people that it refers to: 100,000, or 100 for a percentage. Null for counts.</summary>
    public double? RatePer { get; init; }
}
