using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets;

internal static class ForecastCharts
{
    public const string WindowEndName = "End of fitted data";

    /// <summary>The fit and then the forecast, whose fan opens from the end of the fitted line, over the data.</summary>
    public static Chart Fan(RunReport report, SeriesReport series)
    {
        var path = Path(report.Average, series, stochastic: true);
        var chart = Timeline(report, series, path.Keys)
            .Fan(date => path.GetValueOrDefault(date) is { } point ? (point.InWindow ? Closed(point.Value) : point.Value) : null)
            .Line("Model median", date => path.GetValueOrDefault(date)?.Value.Median, Palette.Main);
        return WithData(chart, series).Titled($"{series.Label}: fit and forecast", series.Unit());
    }

    /// <summary>The median under each variant, or with one variant the deterministic forecast, to set beside the fan.</summary>
    public static Chart Alternatives(RunReport report, SeriesReport series)
    {
        var paths = report.Variants.Select(variant => (variant.Name, Points: Path(variant.Outlook, series, stochastic: false))).ToList();
        var chart = Timeline(report, series, paths[0].Points.Keys);
        if (paths is [var only])
        {
            chart.Fan(date => only.Points.GetValueOrDefault(date)?.Value);
        }

        chart.Lines(
            paths, path => paths.Count > 1 ? path.Name : "Model median", (path, date) => path.Points.GetValueOrDefault(date)?.Value.Median);
        return WithData(chart, series).Titled(
            $"{series.Label}: {(paths.Count > 1 ? "each variant's median" : "without chance events")}", series.Unit());
    }

    /// <summary>The first and the last period of the forecast, by cohort.</summary>
    public static IEnumerable<Chart> ByCohort(SeriesReport series, IEnumerable<SeriesPoint> points)
    {
        var periods = points.GroupBy(point => point.PeriodEnd).OrderBy(period => period.Key).ToList();
        return periods.Where((_, index) => index == 0 || index == periods.Count - 1).Select(period => Chart
            .Over(period, Words.Capital(Words.CohortNoun(series.Cohorts)), point => point.Cohort)
            .Forecasts(point => point.Value)
            .Points("Observed later", point => series.Observed(point.Cohort, point.PeriodEnd), Palette.Later)
            .Titled($"{series.Label} {series.When(period.Key)}", series.Unit()));
    }

    /// <summary>A bar for each median, with marks at the ends of its 90% interval.</summary>
    public static ChartBuilder<T> Forecasts<T>(this ChartBuilder<T> chart, Func<T, Distribution> value) => chart
        .Bars("Forecast median", item => value(item).Median, Palette.InnerBand)
        .Points("Upper 90%", item => value(item).Q95, Palette.Main with { Marker = "dash" })
        .Points("Lower 90%", item => value(item).Q05, Palette.Main with { Marker = "dash" });

    /// <summary>The deterministic totals inside the window, and those of one kind after it.</summary>
    private static Dictionary<DateOnly, SeriesPoint> Path(Outlook outlook, SeriesReport series, bool stochastic) =>
        outlook.Totals(series, stochastic: false).Where(point => point.InWindow)
            .Concat(outlook.Totals(series, stochastic).Where(point => !point.InWindow))
            .ToDictionary(point => point.PeriodEnd);

    private static ChartBuilder<DateOnly> Timeline(RunReport report, SeriesReport series, IEnumerable<DateOnly> dates) =>
        Chart.Over(dates.Union(series.FittedDates).Where(date => date >= report.WindowStart).Order(), series.DateHeading(), date => date);

    private static ChartBuilder<DateOnly> WithData(ChartBuilder<DateOnly> chart, SeriesReport series)
    {
        var last = series.FittedDates.LastOrDefault();
        return chart
            .Points("Observed", date => date <= last ? series.Observed(RunReport.All, date) : null, Palette.Observed)
            .Points("Observed later", date => date > last ? series.Observed(RunReport.All, date) : null, Palette.Later)
            .Rule(WindowEndName, date => date == last);
    }

    private static Distribution Closed(Distribution value) => new(value.Median, [.. value.Quantiles.Select(_ => value.Median)]);
}
