using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets.Regions;

/// <summary>The long tables of a run with regions, which have a row for each region and period. One with no rows has no sheet.</summary>
internal static class RegionalForecastPages
{
    public static IEnumerable<Page> Forecast(RegionalReport report)
    {
        var rows = Rows(report, run => run.Series.SelectMany(run.HeadlineOf));
        if (rows is not [{ Run: var first }, ..])
        {
            yield break;
        }

        var table = Start(rows)
            .WithIf(first.Series.Count > 1, "Series", row => row.Run.SeriesNamed(row.Item.Series).Label)
            .With(first.DateHeading(), row => row.Item.PeriodEnd)
            .WithDistribution(row => row.Item.Value, first.ValueFormat())
            .With("Observed", row => row.Run.SeriesNamed(row.Item.Series).Observed(RunReport.All, row.Item.PeriodEnd), first.ValueFormat())
            .With(
                "Observed against 90% interval",
                row => row.Run.SeriesNamed(row.Item.Series).Position(RunReport.All, row.Item.PeriodEnd, row.Item.Value.Central));
        yield return new("Forecast", "The forecast for every region")
        {
            Notes =
            [
                "Medians and interval ends do not add up over regions, so take the total from its own rows. "
                    + "Observed is blank where the data have not arrived.",
            ],
            Sections = [new Section("Forecast", table)],
        };
    }

    public static IEnumerable<Page> Changes(RegionalReport report)
    {
        var rows = Rows(report, run => run.Previous is { Readable: true } previous ? new RunChanges(run, previous).Forecasts : []);
        if (rows is not [{ Run: var first }, ..])
        {
            yield break;
        }

        var table = Start(rows)
            .WithIf(first.Series.Count > 1, "Series", row => row.Item.Series.Label)
            .With(first.DateHeading(), row => row.Item.PeriodEnd)
            .WithChange(row => row.Item, first.ValueFormat());
        yield return new("Changes", "What has changed since the previous run")
        {
            Notes = [$"The previous run is {first.Previous!.Id}. The new forecast is blank for a period that this run does not forecast."],
            Sections = [new Section("The previous forecast beside the new one", table)],
        };
    }

    public static IEnumerable<Page> Ensemble(RegionalReport report)
    {
        var rows = Rows(report, EnsemblePeriod.Of);
        if (rows is not [{ Run.Series: [var series, ..] }, ..])
        {
            yield break;
        }

        var apart = rows.Where(row => row.Item.Disagrees).Select(row => row.Place).Distinct().ToList();
        var table = Start(rows)
            .With(series.DateHeading(), row => row.Item.PeriodEnd)
            .WithMembers(rows.Select(row => row.Item), series, row => row.Item);
        yield return new(EnsemblePage.Name, EnsemblePage.Title)
        {
            Notes =
            [
                EnsemblePage.Note,
                apart.Count == 0 ? "They broadly agree everywhere." : $"They disagree in some period for {RegionalAnswers.Names(apart)}.",
            ],
            Sections = [new Section("Medians and weights", table)],
        };
    }

    private static List<Row<T>> Rows<T>(RegionalReport report, Func<RunReport, IEnumerable<T>> items) =>
    [
        .. from region in report.All
           where region.Report is not null
           from item in items(region.Report!)
           select new Row<T>(region.Place, region.Report!, item),
    ];

    private static Table<Row<T>> Start<T>(List<Row<T>> rows) => Table.Of(rows)
        .With("Region", row => row.Place.Name)
        .WithIf(rows.Exists(row => row.Place.Code != row.Place.Name), "Code", row => row.Place.Code);

    private sealed record Row<T>(Place Place, RunReport Run, T Item);
}
