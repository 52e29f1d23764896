using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests.Html;

/// <summary>Made-up runs with all that a brief can show.</summary>
internal static class MadeUpBriefs
{
    private static readonly Threshold[] Thresholds = [new("High", 20, IsRate: true), new("Surge", 400)];

    /// <summary>Adds thresholds, sample paths that run along the quantiles, and a track record whose newest forecasts missed.</summary>
    public static RunReport WithDecisions(this RunReport report, int misses = 1)
    {
        var series = report.Series[0];
        var past = series.FittedDates.Reverse().Take(TrackRecord.RecentCount).Select((end, age) =>
        {
            var outcome = series.Observed(RunReport.All, end)!.Value;
            var median = outcome * (age < misses ? 2 : 1.05);
            return new PastForecast("run-1", 1, end, [0.8 * median, 0.9 * median, median, 1.1 * median, 1.2 * median], outcome);
        });
        return report with
        {
            Provenance = report.Provenance with { Created = new(report.WindowEnd.AddDays(3), TimeOnly.MinValue, TimeSpan.Zero) },
            Population = 1_000_000,
            Thresholds = Thresholds,
            Paths = new SamplePaths([.. report.HeadlineOf(series).Select(point => point.Value.Quantiles)]),
            TrackRecord = new TrackRecord([.. past.Reverse()]),
        };
    }

    /// <summary>Regions from falling to rising, with a year of history, then one with no results.</summary>
    public static RegionalReport Regions(int count)
    {
        var shape = MadeUpRegions.OneSeries with { Fitted = 56 };
        var regions = Enumerable.Range(1, count - 1).Select(index =>
        {
            var run = shape with { Decline = 0.97 + (0.06 * index / count) };
            var region = MadeUpRegions.Region($"{index:00}", index == 7 ? "Île Sept" : $"Place {index}", 200_000 * (1 + (index % 9)), run);
            return region with { Report = region.Report!.WithDecisions() with { Place = region.Place } };
        });
        var empty = new RegionReport(new Place("99", "Nowhere", null), "no_data", "The source has no counts for it.", null);
        var total = (shape with { Decline = 1.05 }).Report().Summed().WithDecisions();
        var whole = new RegionReport(new Place("all", "all", 5e7), RegionReport.Ok, null, total);
        return MadeUpRegions.Of([.. regions, empty]) with { Total = whole };
    }
}
