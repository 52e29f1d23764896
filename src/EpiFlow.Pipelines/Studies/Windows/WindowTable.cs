using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Pipelines.Studies.Windows;

/// <summary>The one table across windows. Scripts depend on its columns: add, but never rename.</summary>
internal static class WindowTable
{
    public static Table Of(IReadOnlyList<WindowRun> windows) =>
        Table.Of(windows.SelectMany(window => Values(window.Report), (window, value) => (window, value)))
            .With("periods", row => row.window.Periods)
            .With("window_end", row => row.window.Report.WindowEnd)
            .With("run", row => row.window.Id)
            .With("variant", row => row.value.Variant)
            .With("converged", row => row.window.HasConverged(row.value.Variant))
            .With("quantity", row => row.value.PeriodEnd is null ? "parameter" : "forecast")
            .With("name", row => row.value.Name)
            .With("period_end", row => row.value.PeriodEnd)
            .With("observed", row => row.value.Observed)
            .With("mean", row => row.value.Mean)
            .With("sd", row => row.value.Sd)
            .With("q05", row => row.value.Interval.Low)
            .With("q50", row => row.value.Interval.Median)
            .With("q95", row => row.value.Interval.High);

    private static IEnumerable<Value> Values(RunReport report) => Parameters(report).Concat(Forecasts(report));

    private static IEnumerable<Value> Parameters(RunReport report) =>
        from variant in report.Variants
        from parameter in variant.Parameters
        select new Value(variant.Name, parameter.Name, parameter.Summary.Mean, parameter.Posterior, parameter.Summary.Sd);

    private static IEnumerable<Value> Forecasts(RunReport report) =>
        from each in report.Outlooks
        from series in report.Series
        from point in each.Outlook.Headline(series)
        let observed = series.Observed(RunReport.All, point.PeriodEnd)
        select new Value(each.Variant, series.Name, point.Value.Mean, point.Value.Central, Sd: null, point.PeriodEnd, observed);

    private sealed record Value(
        string Variant, string Name, double Mean, Interval Interval, double? Sd, DateOnly? PeriodEnd = null, double? Observed = null);
}
