using EpiFlow.Forecasts.Results;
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
        var data = report.Series.SelectMany(series => series.Observations, (series, datum) => new { Series = series, Datum = datum });
        yield return (Observations, Table.Of(data)
            .With("series", row => row.Series.Name)
            .With("period_end", row => row.Datum.PeriodEnd)
            .With("cohort", row => row.Datum.Cohort)
            .With("value", row => row.Datum.Value)
            .With("fitted", row => row.Datum.Fitted)
            .With("completeness", row => row.Series.Share(row.Datum.PeriodEnd)));

        yield return (Forecast, WithPoint(report.ByOutlook(outlook => outlook.AfterWindow()), row => row.Item)
            .With("observed", row => report.SeriesNamed(row.Item.Series).Observed(row.Item.Row, row.Item.PeriodEnd))
            .WithQuantiles("", row => row.Item.Value));

        if (report.Ensemble is not null)
        {
            yield return ("ensemble.csv", Members(report));
        }

        var scenarios = report.ByOutlook(ScenarioPoints).With("scenario", row => row.Item.Scenario);
        yield return ("scenarios.csv", WithPoint(scenarios, row => row.Item.Point).WithQuantiles("", row => row.Item.Point.Value));

        yield return ("nowcast.csv", report.ByVariant(variant => variant.Outlook.Nowcast)
            .With("kind", row => row.Item.KindName())
            .With("class", row => row.Item.Class)
            .With("cohort", row => row.Item.Cohort)
            .With("date", row => row.Item.Date)
            .WithQuantiles("", row => row.Item.People));

        yield return (Growth, report.ByOutlook(outlook => outlook.Growth)
            .With("date", row => row.Item.Date)
            .WithQuantiles("reproduction_", row => row.Item.Reproduction)
            .WithQuantiles("growth_rate_", row => row.Item.Rate)
            .With("probability_growing", row => row.Item.ProbabilityGrowing));

        yield return ("activity.csv", report.ByVariant(variant => variant.Outlook.Activity)
            .With("setting", row => row.Item.Setting)
            .With("date", row => row.Item.Date)
            .WithQuantiles("", row => row.Item.Value));

        yield return ("derived.csv", report.ByVariant(variant => variant.Outlook.Derived)
            .With("quantity", row => row.Item.Name)
            .With("cohort", row => row.Item.Cohort)
            .With("date", row => row.Item.Date)
            .WithQuantiles("", row => row.Item.Value));

        yield return ("residuals.csv", report.ByVariant(variant => variant.Fit.Points)
            .With("series", row => row.Item.Series)
            .With("cohort", row => row.Item.Row)
            .With("period_end", row => row.Item.PeriodEnd)
            .With("observed", row => row.Item.Observed)
            .With("mean", row => row.Item.Mean)
            .With("sd", row => row.Item.Sd)
            .With("residual", row => row.Item.Residual));
    }

    private static Table<MemberRow> Members(RunReport report)
    {
        var variants = report.Variants.Select(variant => variant.Name).ToList();
        var rows = EnsemblePeriod.Of(report).SelectMany(period => period.Members, (period, member) => new MemberRow(period, member));
        return Table.Of(rows)
            .With("variant", row => EnsembleReport.NameBeside(variants, row.Member.Name))
            .With("series", _ => report.Series[0].Name)
            .With("period_end", row => row.Period.PeriodEnd)
            .With("weight", row => row.Member.Weight)
            .With("disagreement", row => row.Period.Disagrees);
    }

    private static IEnumerable<ScenarioPoint> ScenarioPoints(ForecastResult outlook) => outlook.SideBySide()
        .SelectMany(scenario => scenario.Outlook.AfterWindow().Select(point => new ScenarioPoint(scenario.Name, point)));

    private static Table<T> WithPoint<T>(Table<T> table, Func<T, SeriesEstimate> point) => table
        .With("kind", row => point(row).KindName())
        .With("series", row => point(row).Series)
        .With("cohort", row => point(row).Row)
        .With("period_end", row => point(row).PeriodEnd);

    private sealed record MemberRow(EnsemblePeriod Period, MemberForecast Member);

    private sealed record ScenarioPoint(string Scenario, SeriesEstimate Point);
}
