using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The reproduction number and the growth rate over time, for a model with infection.</summary>
internal static class GrowthPage
{
    public static IEnumerable<Page> Of(RunReport report)
    {
        if (report.Average.Growth.Count == 0)
        {
            yield break;
        }

        var rate = Timeline(report, point => point.Rate).Titled("Growth rate of infections", "Rate per day");
        var table = Table.Of(report.Average.Growth)
            .With("Date", point => point.Date)
            .WithInterval("R", point => point.Reproduction.Central, NumberFormats.TwoDecimals)
            .WithInterval("Growth rate", point => point.Rate.Central, NumberFormats.ThreeDecimals)
            .With("Chance of growth", point => point.ProbabilityGrowing, NumberFormats.WholePercent)
            .WithIf(report.Average.Growth.Any(point => point.Date > report.WindowEnd), "Projected", point => point.Date > report.WindowEnd);
        yield return new("Growth", "The reproduction number and the growth rate")
        {
            Notes =
            [
                "R is how many people each infected person goes on to infect, under that day's conditions. Infections grow when R is "
                    + "above 1 and the growth rate is above 0. Infections show in the data only after a delay, so the latest values lean "
                    + "on the model's assumptions."
                    + (report.Variants.Count > 1 ? " The variants are averaged by their evidence." : ""),
            ],
            Charts = [Reproduction(report), rate],
            Sections = [new Section("Reproduction number R, and growth rate per day", table)],
        };
    }

    public static Chart Reproduction(RunReport report) => Timeline(report, point => point.Reproduction)
        .Line("R = 1", _ => 1, Palette.Contrast with { Width = 1.25 })
        .Rule(ForecastCharts.WindowEndName, point => point.Date == report.FittedEnd && point != report.Average.Growth[^1])
        .Titled("Reproduction number", "R");

    private static ChartBuilder<GrowthEstimate> Timeline(RunReport report, Func<GrowthEstimate, Estimate> value) => Chart
        .Over(report.Average.Growth, "Date", point => point.Date)
        .Fan(value)
        .Line("Median", point => value(point).Median, Palette.Main);
}
