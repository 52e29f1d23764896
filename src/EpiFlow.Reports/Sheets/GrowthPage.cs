using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The reproduction number and the growth rate over time, for a model with infection.</summary>
internal static class GrowthPage
{
    private const int RecentDays = 16 * 7;
    private const int MinRecentPeriods = 8;

    public static IEnumerable<Page> Of(RunReport report)
    {
        if (report.Average.Growth.Count == 0)
        {
            yield break;
        }

        var table = Table.Of(report.Average.Growth)
            .With("Date", point => point.Date)
            .WithInterval("R", point => point.Reproduction.Central, NumberFormats.TwoDecimals)
            .WithInterval("Growth rate", point => point.Rate.Central, NumberFormats.Percent)
            .With("Chance of growth", point => point.ProbabilityGrowing, NumberFormats.Chance)
            .WithIf(report.Average.Growth.Any(point => point.Date > report.WindowEnd), "Projected", point => point.Date > report.WindowEnd);
        yield return new("Growth", "The reproduction number and the growth rate")
        {
            Notes =
            [
                "R is how many people each infected person goes on to infect, under that day's conditions. Infections grow when R is "
                    + "above 1 and the growth rate is above 0%. Infections show in the data only after a delay, so the latest values lean "
                    + "on the model's assumptions."
                    + (report.Variants.Count > 1 ? " The variants are averaged by their evidence." : ""),
            ],
            Charts = [.. Charts(report)],
            Sections = [new Section("Reproduction number R, and growth rate per day", table)],
        };
    }

    /// <summary>R over the last months, on a scale that suits the last weeks.</summary>
    public static Chart Reproduction(RunReport report) => Zoomed(Reproduction(report, Recent(report)), minCeiling: 1.5, step: 0.5);

    private static Chart Reproduction(RunReport report, IReadOnlyList<GrowthEstimate> points) =>
        Timeline(points, point => point.Reproduction)
            .Line("R = 1", _ => 1, Palette.Contrast with { Width = 1.25 })
            .Rule(ForecastCharts.WindowEndName, point => point.Date == report.FittedEnd && point != points[^1])
            .Titled("Reproduction number", "R");

    private static Chart Rate(IReadOnlyList<GrowthEstimate> points)
    {
        var chart = Timeline(points, point => point.Rate)
            .Line("No growth", _ => 0, Palette.Contrast with { Width = 1.25 })
            .Titled("Growth rate of infections", "Growth a day");
        return chart with { ValueFormat = chart.Values.Max(Math.Abs) < 0.05 ? "0.0%" : "0%" };
    }

    /// <summary>The recent charts, followed by those of the whole window if the recent ones leave something out.</summary>
    private static IEnumerable<Chart> Charts(RunReport report)
    {
        var all = report.Average.Growth;
        Chart[] recent = [Reproduction(report), Zoomed(Rate(Recent(report)), minCeiling: 0.1, step: 0.1)];
        Chart[] whole = [Reproduction(report, all), Rate(all)];
        return recent.All(chart => chart.ValueMax is null && chart.X.Values.Count == all.Count)
            ? recent
            : recent.Concat(whole.Select(chart => chart with { Title = $"{chart.Title} over the whole window" }));
    }

    private static List<GrowthEstimate> Recent(RunReport report)
    {
        var shown = Math.Max(RecentDays, MinRecentPeriods * report.Series[0].PeriodDays);
        var all = report.Average.Growth;
        return [.. all.Where(point => all[^1].Day - point.Day <= shown || all[^1].Day - all[0].Day <= 1.5 * shown)];
    }

    /// <summary>
    /// Stops the axis a little above the last few values, where earlier ones are so much larger that they would flatten them. The
    /// title then says how high those were.
    /// </summary>
    private static Chart Zoomed(Chart chart, double minCeiling, double step)
    {
        if (chart.Bands is not [var outer, ..])
        {
            return chart;
        }

        var latest = outer.Upper.Values.OfType<double>().TakeLast(Math.Max(2, chart.X.Values.Count / 4)).Max();
        var ceiling = Math.Max(minCeiling, step * Math.Ceiling(1.2 * latest / step));
        var highest = chart.Layers[0].Values.Values.OfType<double>().Max();
        if (chart.Values.Max() <= 1.6 * ceiling)
        {
            return chart;
        }

        var cut = highest > ceiling ? $" (earlier as high as {Words.Number(highest, chart.ValueFormat ?? "0.0")})" : "";
        return chart with { ValueMax = ceiling, Title = chart.Title + cut };
    }

    private static ChartBuilder<GrowthEstimate> Timeline(IEnumerable<GrowthEstimate> points, Func<GrowthEstimate, Estimate> value) => Chart
        .Over(points, "Date", point => point.Date)
        .Fan(value)
        .Line("Median", point => value(point).Median, Palette.Main);
}
