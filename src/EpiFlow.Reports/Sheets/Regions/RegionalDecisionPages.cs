using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets.Regions;

/// <summary>The decision numbers and the track record of a run with regions, with a row for each region.</summary>
internal static class RegionalDecisionPages
{
    public static IEnumerable<Page> Of(RegionalReport report) => [.. Decisions(report), .. TrackRecord(report)];

    public static IEnumerable<Page> TrackRecord(RegionalReport report)
    {
        var scored = report.Regions.SelectMany(region => region.Report?.TrackRecord.Forecasts ?? [])
            .Where(forecast => forecast.Outcome is not null)
            .ToList();
        if (scored.Count == 0)
        {
            yield break;
        }

        var rows = report.All.Where(region => region.Report is not null)
            .Select(region => (region.Place, region.Report!.TrackRecord.Recent));
        var table = Table.Of(rows)
            .With("Region", row => row.Place.Name)
            .With("Forecasts", row => row.Recent.Count, NumberFormats.Whole)
            .With("Held", row => row.Recent.Held, NumberFormats.Whole)
            .With("Too few held", row => row.Recent.IsTooLow);
        var chart = report.Total?.Report is { } total ? TrackRecordPage.Drawn(total, horizon: 1) : null;
        var series = report.Reports.First().Series[0];
        yield return new(TrackRecordPage.Name, TrackRecordPage.Title)
        {
            Notes = [TrackRecordAnswer.Sentence(report), TrackRecordPage.Note],
            Charts = chart is { IsEmpty: false } ? [chart] : [],
            Sections =
            [
                TrackRecordPage.ByHorizon(scored, series),
                new Section($"Each region's latest forecasts for a {series.Period()} ahead", table),
            ],
        };
    }

    private static IEnumerable<Page> Decisions(RegionalReport report)
    {
        var rows = report.All.Where(region => region.Report is not null)
            .Select(region => (region.Place, Decisions: new DecisionReport(region.Report!)))
            .Where(row => row.Decisions.Numbers is not null)
            .ToList();
        if (rows is not [{ Decisions: var first }, ..])
        {
            yield break;
        }

        var period = first.Series.Period();
        var format = first.Series.ValueFormat();
        var table = Table.Of(rows)
            .With("Region", row => row.Place.Name)
            .With("Chance of a rise", row => row.Decisions.ChanceOfRise, NumberFormats.Chance)
            .With("Chance of a fall", row => row.Decisions.ChanceOfFall, NumberFormats.Chance);
        foreach (var threshold in first.Report.Thresholds)
        {
            table = table.With($"Chance above {threshold.Name}", row => row.Decisions.ChanceEverAbove(threshold), NumberFormats.Chance);
        }

        table = table
            .WithInterval($"Highest {period},", row => row.Decisions.Numbers!.Highest.Central, format)
            .WithIf(rows.Exists(row => row.Decisions.PeakEnd is not null), "Likeliest peak", row => row.Decisions.PeakEnd)
            .WithIntervalIf(first.HasTotal, "Total,", row => row.Decisions.Numbers!.Total.Central, format)
            .WithIf(
                first.HasTotal && rows.Exists(row => row.Decisions.TotalYearBefore is not null), "Total a year earlier",
                row => row.Decisions.TotalYearBefore, format);
        var thresholds = first.Report.Thresholds.Select(threshold => DecisionAnswer.Name(first.Series, threshold)).ToList();
        yield return new(DecisionPage.Name, DecisionPage.Title)
        {
            Notes =
            [
                DecisionPage.Note,
                $"Rises and falls are by the last {period} forecast. "
                    + (thresholds.Count > 0 ? $"The chance above a threshold is in any {period}, for {Words.List(thresholds)}. " : "")
                    + $"The file decisions.csv has each {period}'s chances.",
            ],
            Sections = [new Section($"Over the next {Words.Count(first.Forecast.Count, period)}", table)],
        };
    }
}
