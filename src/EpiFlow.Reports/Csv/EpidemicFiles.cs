using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>The CSV files about the data and the epidemic. Scripts depend on their names and columns: add, but never rename.</summary>
internal static class EpidemicFiles
{
    public const string Observations = "observations.csv";
    public const string Forecast = "forecast.csv";
    public const string Growth = "growth.csv";

    public static IEnumerable<(string Name, Table Table)> Of(RunReport report)
    {
        yield return (Observations, Table.Of(report.Series.SelectMany(series => series.Observations, (series, datum) => (series, datum)))
            .With("series", row => row.series.Name)
            .With("period_end", row => row.datum.PeriodEnd)
            .With("cohort", row => row.datum.Cohort)
            .With("value", row => row.datum.Value)
            .With("fitted", row => row.datum.Fitted)
            .With("completeness", row => row.series.Share(row.datum.PeriodEnd)));

        var forecasts = report.Outlooks.SelectMany(entry => entry.Outlook.Forecast, (entry, point) => (entry.Variant, point));
        yield return (Forecast, Table.Of(forecasts)
            .With("variant", row => row.Variant)
            .With("kind", row => row.point.Kind)
            .With("series", row => row.point.Series)
            .With("cohort", row => row.point.Cohort)
            .With("period_end", row => row.point.PeriodEnd)
            .With("observed", row => report.SeriesNamed(row.point.Series).Observed(row.point.Cohort, row.point.PeriodEnd))
            .WithQuantiles("", row => row.point.Value));

        yield return ("scenarios.csv", Scenarios(report));

        yield return ("nowcast.csv", report.ByVariant(variant => variant.Nowcast)
            .With("kind", row => row.Item.Kind)
            .With("class", row => row.Item.Class)
            .With("cohort", row => row.Item.Cohort)
            .With("date", row => row.Item.Date)
            .WithQuantiles("", row => row.Item.People));

        yield return (Growth, Table.Of(report.Outlooks.SelectMany(entry => entry.Outlook.Growth, (entry, point) => (entry.Variant, point)))
            .With("variant", row => row.Variant)
            .With("date", row => row.point.Date)
            .WithQuantiles("reproduction_", row => row.point.Reproduction)
            .WithQuantiles("growth_rate_", row => row.point.Rate)
            .With("probability_growing", row => row.point.ProbabilityGrowing));

        yield return ("activity.csv", report.ByVariant(variant => variant.Activity)
            .With("setting", row => row.Item.Setting)
            .With("date", row => row.Item.Date)
            .WithQuantiles("", row => row.Item.Value));

        yield return ("residuals.csv", report.ByVariant(variant => variant.Fit.Points)
            .With("series", row => row.Item.Series)
            .With("cohort", row => row.Item.Cohort)
            .With("period_end", row => row.Item.PeriodEnd)
            .With("observed", row => row.Item.Observed)
            .With("mean", row => row.Item.Mean)
            .With("sd", row => row.Item.Sd)
            .With("residual", row => row.Item.Residual));
    }

    private static Table<(string Variant, string Scenario, SeriesPoint Point)> Scenarios(RunReport report) => Table.Of(
            from entry in report.Outlooks
            from scenario in entry.Outlook.SideBySide
            from point in scenario.Outlook.Forecast
            select (entry.Variant, Scenario: scenario.Name, Point: point))
        .With("variant", row => row.Variant)
        .With("scenario", row => row.Scenario)
        .With("kind", row => row.Point.Kind)
        .With("series", row => row.Point.Series)
        .With("cohort", row => row.Point.Cohort)
        .With("period_end", row => row.Point.PeriodEnd)
        .WithQuantiles("", row => row.Point.Value);
}
