using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The forecast in total, and by cohort where there are several.</summary>
internal static class ForecastPages
{
    public static IEnumerable<Page> Of(RunReport report)
    {
        var headline = report.Series.SelectMany(report.HeadlineOf);
        var others = report.DistinctOutlooks
            .SelectMany(entry => entry.Outlook.AfterWindow(), (entry, point) => new { entry.Variant, Point = point })
            .Where(row => row.Point.Row == RunReport.All);
        yield return new("Forecast", "The forecast in total, and under each variant")
        {
            Notes =
            [
                "Quote the first table. It allows for chance events and for doubt about the parameters" + Combination(report),
                (others.Any(row => row.Point.Kind == PathKind.Deterministic)
                    ? "A deterministic forecast leaves out chance events, past and future, so do not plan on its intervals. "
                    : "") + "Observed is blank where the data have not arrived.",
            ],
            Charts = [.. report.Series.SelectMany(series => Charts(report, series))],
            Sections =
            [
                new("Forecast", WithForecast(Table.Of(headline), report, point => point)),
                new("Every variant and kind of forecast", WithForecast(Table.Of(others), report, row => row.Point)
                    .With("Variant", row => VariantName(report, row.Variant))
                    .With("Kind", row => Words.Capital(row.Point.KindName()))),
            ],
        };

        var split = report.Series.Where(series => series.Cohorts.Count > 1).ToList();
        if (split.Count > 0)
        {
            var noun = report.CohortNoun();
            var points = split.SelectMany(series => ByCohort(report, series)).OrderBy(point => point.PeriodEnd);
            yield return new($"Forecast by {noun}", $"The forecast by {noun}")
            {
                Notes =
                [
                    report.Ensemble is null || report.Ensemble.Outlook.Series.Any(point => point.Row != RunReport.All)
                        ? "Medians and interval ends do not add up, so take the total from the Forecast sheet."
                        : "These come from the compartment model alone, so they need not add up to the headline on the Forecast sheet.",
                ],
                Charts = [.. split.SelectMany(series => ForecastCharts.ByCohort(series, ByCohort(report, series)))],
                Sections = [new($"Forecast by {noun}", WithForecast(Table.Of(points), report, point => point, Words.Capital(noun)))],
            };
        }
    }

    private static string VariantName(RunReport report, string name) =>
        name == RunReport.AverageName || report.Variants.Any(variant => variant.Name == name) ? Words.Variant(name) : Words.Member(name);

    private static string Combination(RunReport report) =>
        report.Ensemble is { IsSummed: true } ? ", and is the sum of the regions' forecasts."
        : report.Ensemble is not null ? ", and combines the forecasters on the Ensemble sheet."
        : report.Variants.Count > 1 ? ", and averages the variants by their evidence."
        : ".";

    /// <summary>A long window squeezes the forecast into a corner, so its last periods then have a chart of their own.</summary>
    private static IEnumerable<Chart> Charts(RunReport report, SeriesReport series)
    {
        Chart[] fans = [ForecastCharts.RecentFan(report, series), ForecastCharts.Fan(report, series)];
        var distinct = fans.DistinctBy(chart => chart.Title);
        return report.Variants.Count > 1 ? distinct.Append(ForecastCharts.Alternatives(report, series)) : distinct;
    }

    private static List<SeriesEstimate> ByCohort(RunReport report, SeriesReport series) =>
    [
        .. report.Headline.AfterWindow()
            .Where(point => point.Kind == PathKind.Stochastic && point.Series == series.Name && point.Row != RunReport.All),
    ];

    private static Table<T> WithForecast<T>(Table<T> table, RunReport report, Func<T, SeriesEstimate> point, string? cohortHeading = null)
    {
        return table
            .With("Series", row => report.SeriesNamed(point(row).Series).Label)
            .With(report.DateHeading(), row => point(row).PeriodEnd)
            .WithIf(cohortHeading is not null, cohortHeading ?? "", row => point(row).Row)
            .WithDistribution(row => point(row).Value, report.ValueFormat())
            .With("Observed", row => Observed(point(row)), report.ValueFormat())
            .With("Observed against 90% interval", row => Position(point(row)));

        string? Position(SeriesEstimate forecast) =>
            report.SeriesNamed(forecast.Series).Position(forecast.Row, forecast.PeriodEnd, forecast.Value.Central);

        double? Observed(SeriesEstimate forecast) => report.SeriesNamed(forecast.Series).Observed(forecast.Row, forecast.PeriodEnd);
    }
}
