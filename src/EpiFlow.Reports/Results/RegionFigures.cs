using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>The few numbers by which regions are compared, all of the first series. One that a region lacks is null.</summary>
internal sealed record RegionFigures(RegionReport Region)
{
    private const double RateBase = 100_000;

    public Place Place => Region.Place;

    public SeriesReport? Series => Region.Report?.Series[0];

    /// <summary>The end of the newest fitted period that has a total.</summary>
    public DateOnly? LatestEnd { get; private init; }

    /// <summary>That total, scaled up if reports are still arriving.</summary>
    public double? Latest { get; private init; }

    /// <summary>The headline forecast of the first period after the window.</summary>
    public SeriesEstimate? Next { get; private init; }

    /// <summary>
    /// The headline forecast half way to the furthest period. A region's course is judged there: the next period is mostly noise, and
    /// the furthest is often too uncertain to show even a steep rise.
    /// </summary>
    public SeriesEstimate? Midway { get; private init; }

    /// <summary>The headline forecast of the furthest period.</summary>
    public SeriesEstimate? Last { get; private init; }

    public GrowthEstimate? Growth { get; private init; }

    public double? LatestRate => Rate(Latest);

    public Interval? Reproduction => Growth?.Reproduction.Central;

    /// <summary>The furthest median as a relative change from the latest total, where that is above zero.</summary>
    public double? Change => Latest > 0 ? (Last?.Value.Median / Latest) - 1 : null;

    public static RegionFigures Of(RegionReport region)
    {
        if (region.Report is not { } report)
        {
            return new RegionFigures(region);
        }

        var series = report.Series[0];
        var forecast = report.HeadlineOf(series);
        var latestEnd = series.LatestEnd(report.WindowEnd);
        return new RegionFigures(region)
        {
            LatestEnd = latestEnd,
            Latest = latestEnd is { } end ? series.Eventual(end) : null,
            Next = forecast is [var first, ..] ? first : null,
            Midway = forecast.Count > 0 ? forecast[(forecast.Count - 1) / 2] : null,
            Last = forecast is [.., var last] ? last : null,
            Growth = report.LatestGrowth,
        };
    }

    /// <summary>The regions with results, highest latest rate first. Those with no rate follow, highest count first.</summary>
    public static IReadOnlyList<RegionFigures> Ranked(RegionalReport report) =>
    [
        .. report.Regions.Where(region => region.Report is not null).Select(Of)
            .OrderByDescending(figures => figures.LatestRate)
            .ThenByDescending(figures => figures.Latest),
    ];

    /// <summary>A value per 100,000 people. A percentage has no such rate, since it may be a share of visits or tests.</summary>
    public double? Rate(double? value) => Series switch
    {
        { IsPercentage: true } => null,
        { RatePer: { } per } => value * (RateBase / per),
        _ => Place.Population > 0 ? value * RateBase / Place.Population : null,
    };
}
