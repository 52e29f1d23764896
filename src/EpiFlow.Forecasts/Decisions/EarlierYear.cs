namespace EpiFlow.Forecasts.Decisions;

/// <summary>What a series was in the same periods of an earlier year.</summary>
/// <param name="PeriodEnds">For each period that is forecast, the one that ended nearest to the same date.</param>
/// <param name="Values">Null where the data have none.</param>
internal sealed record EarlierYear(int YearsBack, IReadOnlyList<DateOnly> PeriodEnds, IReadOnlyList<double?> Values)
{
    public const int MaxYears = 5;

    private const double DaysInYear = 365.25;

    /// <summary>Missing if any part of it is.</summary>
    public double? Total => Values.Contains(null) ? null : Values.Sum();

    /// <summary>Newest first, without the years that have no data for any of the periods.</summary>
    /// <param name="observed">The value of the period that ends on a date.</param>
    public static IReadOnlyList<EarlierYear> Of(IReadOnlyList<DateOnly> periodEnds, int periodDays, Func<DateOnly, double?> observed) =>
    [
        .. from years in Enumerable.Range(1, MaxYears)
        let days = periodDays * (int)Math.Round(years * DaysInYear / periodDays)
        where days > 0 && periodEnds.All(end => end.DayNumber >= days)
        let ends = periodEnds.Select(end => end.AddDays(-days)).ToList()
        let values = ends.Select(observed).ToList()
        where values.Exists(value => value is not null)
        select new EarlierYear(years, ends, values),
    ];
}
