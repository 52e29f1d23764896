using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets;

internal static class ForecastCharts
{
    public const string WindowEndName = "End of fitted data";

    private const int RecentPeriods = 16;
    private const double MinCountAxis = 5;
    private const double MinRateAxis = 0.05;

    /// <summary>The fit and then the forecast, whose fan opens from the end of the fitted line, over the data.</summary>
    public static Chart Fan(RunReport report, SeriesReport series)
    {
        var hasFit = report.Average.Totals(series, PathKind.Deterministic).Any(point => point.InWindow);
        return Fan(report, series, report.WindowStart, hasFit ? "fit and forecast" : "data and forecast");
    }

    /// <summary>The fan after only the end of a long window, whose whole length and earlier peaks would squeeze it into a corner.</summary>
    public static Chart RecentFan(RunReport report, SeriesReport series)
    {
        var dates = series.FittedDates.ToList();
        var shown = Math.Max(RecentPeriods, 3 * report.HeadlineOf(series).Count);
        return dates.Count > 1.5 * shown
            ? Fan(report, series, dates[^shown], $"the last {Words.Count(shown, series.Period())} and the forecast")
            : Fan(report, series);
    }

    /// <summary>
    /// The last few data and the headline forecast, without the fit. The fan opens from the latest figure. It has no title yet, so that
    /// more can be drawn on it.
    /// </summary>
    public static ChartBuilder<DateOnly> Brief(RunReport report, SeriesReport series, int pastPeriods, string lineName)
    {
        var path = report.HeadlineOf(series).ToDictionary(point => point.PeriodEnd, point => point.Value);
        var latestEnd = series.LatestEnd(report.WindowEnd);
        if (latestEnd is { } latest)
        {
            path[latest] = Certain(series.Eventual(latest)!.Value);
        }

        // Periods with no figure between the latest one and the forecast are left out, since the fan would break at them.
        var dates = series.Dates.Where(date => date <= latestEnd).TakeLast(pastPeriods).Union(path.Keys).Order();
        return Chart.Over(dates, series.DateHeading(), date => date)
            .Fan(path.GetValueOrDefault)
            .Line(lineName, date => path.GetValueOrDefault(date)?.Median, Palette.Main)
            .Data(series, date => date, date => date <= report.WindowEnd ? series.Observed(RunReport.All, date) : null)
            .Points("Observed later", date => date > report.WindowEnd ? series.Final(RunReport.All, date) : null, Palette.Later);
    }

    /// <summary>The deterministic median under each variant, to set beside the fan.</summary>
    public static Chart Alternatives(RunReport report, SeriesReport series)
    {
        var paths = report.Variants
            .Select(variant => new { variant.Name, Points = Path(variant.Outlook, series, PathKind.Deterministic) })
            .ToList();
        var chart = Chart.Over(paths[0].Points.Keys.Union(series.FittedDates).Order(), series.DateHeading(), date => date)
            .Lines(paths, path => path.Name, (path, date) => path.Points.GetValueOrDefault(date)?.Median);
        return WithData(chart, series, series.FittedDates.LastOrDefault()).Titled($"{series.Label}: each variant's median", series);
    }

    /// <summary>The first and the last period of the forecast, by cohort.</summary>
    public static IEnumerable<Chart> ByCohort(SeriesReport series, IEnumerable<SeriesEstimate> points)
    {
        var periods = points.GroupBy(point => point.PeriodEnd).OrderBy(period => period.Key).ToList();
        return periods.Where((_, index) => index == 0 || index == periods.Count - 1).Select(period => Chart
            .Over(period, Words.Capital(Words.CohortNoun(series.Cohorts)), point => point.Row)
            .Forecasts(point => point.Value)
            .Points("Observed later", point => series.Final(point.Row, point.PeriodEnd), Palette.Later)
            .Titled($"{series.Label} {series.When(period.Key)}", series));
    }

    /// <summary>For each category, its intervals as floating bars with a mark at the median.</summary>
    public static ChartBuilder<T> Forecasts<T>(this ChartBuilder<T> chart, Func<T, Estimate> value) =>
        chart.Fan(value).Points("Forecast median", item => value(item).Median, Palette.Main with { Marker = Marker.Tick });

    /// <summary>A chart of a series' values. Its axis has a minimum height, so that a tenth of a person is not drawn as a peak.</summary>
    public static Chart Titled<T>(this ChartBuilder<T> builder, string title, SeriesReport series)
    {
        var chart = builder.Titled(title, series.Unit());
        var minTop = series.RatePer is null ? MinCountAxis : MinRateAxis;
        return chart.Values.All(value => value >= 0 && value < minTop) ? chart with { ValueMax = minTop } : chart;
    }

    /// <summary>The data as points, with a marker of their own for incomplete periods.</summary>
    public static ChartBuilder<T> Data<T>(this ChartBuilder<T> chart, SeriesReport series, Func<T, DateOnly> end, Func<T, double?> value) =>
        chart
            .Points("Observed", item => series.IsComplete(end(item)) ? value(item) : null, Palette.Observed)
            .Points("Incomplete", item => series.IsComplete(end(item)) ? null : value(item), Palette.Incomplete);

    private static Chart Fan(RunReport report, SeriesReport series, DateOnly from, string title)
    {
        var path = Path(report.Headline, series, PathKind.Stochastic);
        var last = series.FittedDates.LastOrDefault();
        if (!path.ContainsKey(last) && series.LatestEnd(last) is { } latest)
        {
            // A forecaster with no fitted line opens its fan from the latest figure.
            path[latest] = Certain(series.Eventual(latest)!.Value);
            last = latest;
        }

        var dates = path.Keys.Union(series.FittedDates.Where(date => date <= last)).Where(date => date >= from);
        var chart = Chart.Over(dates.Order(), series.DateHeading(), date => date)
            .Fan(date => path.GetValueOrDefault(date) is { } value ? (date <= last ? Certain(value.Median) : value) : null)
            .Line("Model median", date => path.GetValueOrDefault(date)?.Median, Palette.Main);
        return WithData(chart, series, last).Titled($"{series.Label}: {title}", series);
    }

    /// <summary>
    /// The deterministic totals inside the window, and those of one kind after it. The fit to an incomplete period is of its count so
    /// far, so it is scaled up: otherwise the line would dip and then jump to the forecast, which is of final counts.
    /// </summary>
    private static Dictionary<DateOnly, Estimate> Path(ForecastResult outlook, SeriesReport series, PathKind kind)
    {
        var fitted = outlook.Totals(series, PathKind.Deterministic).Where(point => point.InWindow);
        var forecast = outlook.Totals(series, kind).Where(point => !point.InWindow);
        return fitted.Concat(forecast).ToDictionary(point => point.PeriodEnd, Final);

        Estimate Final(SeriesEstimate point) =>
            point.InWindow ? Scaled(point.Value, 1 / (series.Share(point.PeriodEnd) ?? 1)) : point.Value;
    }

    private static ChartBuilder<DateOnly> WithData(ChartBuilder<DateOnly> chart, SeriesReport series, DateOnly last) => chart
        .Data(series, date => date, date => date <= last || !series.IsComplete(date) ? series.Observed(RunReport.All, date) : null)
        .Points("Observed later", date => date > last ? series.Final(RunReport.All, date) : null, Palette.Later)
        .Rule(WindowEndName, date => date == last);

    private static Estimate Scaled(Estimate value, double factor) =>
        new(value.Mean * factor, [.. value.Quantiles.Select(quantile => quantile * factor)]);

    private static Estimate Certain(double value) => new(value, [.. Estimate.Levels.Select(_ => value)]);
}
