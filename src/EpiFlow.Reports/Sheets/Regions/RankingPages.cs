using System.Globalization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets.Regions;

/// <summary>The regions side by side: a ranked table, a small chart of each, and those that went wrong.</summary>
internal static class RankingPages
{
    /// <summary>The periods of data that a small chart shows before its forecast.</summary>
    public const int PastPeriods = 12;

    public static IEnumerable<Page> Of(RegionalReport report, IReadOnlyList<RegionFigures> ranked, RegionalTrust trust)
    {
        if (ranked.Count > 0)
        {
            yield return Ranking(report, ranked, trust);
            yield return new("Region charts", "Each region's latest data and forecast")
            {
                Notes =
                [
                    "In the order of the Regions sheet. Points are the data, with triangles for incomplete periods. The line is the median "
                        + "forecast, inside its 50% and 90% intervals. Each chart has its own scale, and a very wide 90% interval runs off "
                        + "its top: the Regions sheet says how far.",
                ],
                Panels = [.. ranked.Select(region => Panel(region.Region))],
            };
        }

        if (report.All.Where(region => !region.IsOk).ToList() is { Count: > 0 } failed)
        {
            var table = Table.Of(failed)
                .With("Region", region => region.Place.Name)
                .With("Code", region => region.Place.Code)
                .With("Status", Status)
                .With("Reason", region => region.Reason);
            yield return new("Failed regions", "Regions that have no forecast, or none that can be used")
            {
                Notes = ["The other regions were forecast as usual."],
                Sections = [new Section("What went wrong", table)],
            };
        }
    }

    /// <summary>The small chart of a region that has results.</summary>
    public static Chart Panel(RegionReport region)
    {
        var run = region.Report!;
        var series = run.Series[0];
        var pastPeriods = Math.Max(PastPeriods, 2 * run.HeadlineOf(series).Count);
        var title = region.IsOk ? region.Place.Name : $"{region.Place.Name} ({Status(region).ToLowerInvariant()})";
        var chart = ForecastCharts.Brief(run, series, pastPeriods, "Forecast median").Titled(title, series);
        return chart with { Legend = false, ValueMax = chart.ValueMax ?? Ceiling(chart) };
    }

    /// <summary>A round top for the axis, where the far end of a wide 90% interval would flatten the data and the likely course.</summary>
    private static double? Ceiling(Chart chart)
    {
        var likely = (chart with { Bands = [.. chart.Bands.Skip(1)] }).Values.DefaultIfEmpty().Max();
        if (likely <= 0 || chart.Values.Max() < 1.75 * likely)
        {
            return null;
        }

        var step = Math.Pow(10, Math.Floor(Math.Log10(likely)));
        return step * Math.Ceiling(1.2 * likely / step);
    }

    private static string? Course(Direction? direction) => direction == Direction.Level ? "No clear change" : direction?.ToString();

    private static string Status(RegionReport region) => Words.Capital(region.Status.Replace('_', ' '));

    private static Page Ranking(RegionalReport report, IReadOnlyList<RegionFigures> ranked, RegionalTrust trust)
    {
        var series = ranked[0].Series!;
        var format = series.ValueFormat();
        var hasRates = series.RatePer is null && ranked.Any(region => region.LatestRate is not null);
        var hasGrowth = ranked.Any(region => region.Growth is not null);
        var dated = ranked.FirstOrDefault(region => region.Last is not null);
        var next = Heading(dated?.Next, "Next");
        var last = Heading(dated?.Last, "Furthest");
        var hasFurther = ranked.Any(region => region.Next?.PeriodEnd != region.Last?.PeriodEnd);
        var table = Table.Of(Rows(report, ranked))
            .With("Region", row => row.Figures.Place.Name)
            .With("Rank", row => row.Rank, NumberFormats.Whole)
            .WithIf(hasRates, "Latest per 100,000", row => row.Figures.LatestRate, NumberFormats.TwoDecimals)
            .With("Latest", row => row.Figures.Latest, format)
            .WithIf(ranked.DistinctBy(region => region.LatestEnd).Count() > 1, "Data up to", row => row.Figures.LatestEnd)
            .WithIf(hasFurther, $"{next} median", row => row.Figures.Next?.Value.Median, format)
            .WithInterval(last, row => row.Figures.Last?.Value.Central, format)
            .WithIf(hasRates, $"{last} per 100,000", row => row.Figures.Rate(row.Figures.Last?.Value.Median), NumberFormats.TwoDecimals)
            .With($"Course to {Heading(dated?.Midway, "midway")}", row => Course(row.Figures.Course()))
            .WithIntervalIf(hasGrowth, "R", row => row.Figures.Reproduction, NumberFormats.TwoDecimals)
            .WithIf(hasGrowth, "Chance of growth", row => row.Figures.Growth?.ProbabilityGrowing, NumberFormats.Chance)
            .With("Checks", row => row.Figures.Region.IsOk ? trust.ResultOf(row.Figures.Place).ToString() : Status(row.Figures.Region));
        var isScaled = ranked.Any(region => region.LatestEnd is { } end && !region.Series!.IsComplete(end));
        var order = hasRates || series.RatePer is not null ? "rate" : "count";
        return new("Regions", "The regions compared")
        {
            Notes =
            [
                $"Ranked by the latest {order}{(isScaled ? ", scaled up where reports are still arriving" : "")}. A course is Rising or "
                    + "Falling only if the latest figure lies outside the 50% interval of the forecast half way ahead. "
                    + (hasGrowth ? "R and the chance of growth are of infections, which turn before the data do. " : "")
                    + "A rate in a small region can swing widely by chance.",
            ],
            Sections = [new Section($"{series.Heading()}: the latest {series.Period()} and the forecast", table)],
        };

        // A date can head a column only if it is every region's.
        string Heading(SeriesEstimate? point, string otherwise) =>
            point is not null && ranked.All(region => region.Last is null || region.Last.PeriodEnd == dated!.Last!.PeriodEnd)
                ? point.PeriodEnd.ToString("d MMM", CultureInfo.InvariantCulture)
                : otherwise;
    }

    /// <summary>The total, then the regions by rank, then those with no results.</summary>
    private static IEnumerable<Row> Rows(RegionalReport report, IReadOnlyList<RegionFigures> ranked) =>
    [
        .. report.All.Take(report.Total is null ? 0 : 1).Select(total => new Row(null, RegionFigures.Of(total))),
        .. ranked.Select((figures, index) => new Row(index + 1, figures)),
        .. report.Regions.Where(region => region.Report is null).Select(region => new Row(null, RegionFigures.Of(region))),
    ];

    private sealed record Row(int? Rank, RegionFigures Figures);
}
