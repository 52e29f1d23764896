using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets.Regions;

/// <summary>One workbook for all regions. It compares them, and leaves each one's model to a run of that region alone.</summary>
internal static class RegionalWorkbook
{
    public static Document Of(RegionalReport report)
    {
        var ranked = RegionFigures.Ranked(report);
        var trust = new RegionalTrust(report);
        var previous = report.Reports.Select(run => run.Previous?.Id).FirstOrDefault(id => id is not null);
        Page[] briefing =
        [
            RegionalSummaryPage.Of(report, ranked, trust),
            .. RankingPages.Of(report, ranked, trust),
            .. RegionalForecastPages.Forecast(report),
            .. RegionalDecisionPages.Of(report),
            .. RegionalForecastPages.Changes(report),
            NotesPage.Of(report.Provenance, SharedNotes(report)),
        ];
        Page[] technical =
        [
            .. RegionalForecastPages.Ensemble(report),
            Diagnostics(report, trust),
            ProvenancePage.Of(report.Provenance, report.Synthetic, previous),
        ];
        var pages = RunWorkbook.Sort(briefing, technical, SubjectLine.Of(report));
        return RunWorkbook.Bind(report.Title, pages, report.Provenance, report.Synthetic);
    }

    /// <summary>Each note once, with the regions that it concerns unless that is all of them.</summary>
    private static IEnumerable<string> SharedNotes(RegionalReport report)
    {
        var fitted = report.Regions.Count(region => region.Report is not null);
        return report.Regions
            .SelectMany(region => region.Report?.DataNotes.Distinct() ?? [], (region, note) => (region.Place, Note: note))
            .GroupBy(entry => entry.Note, entry => entry.Place)
            .OrderByDescending(note => note.Count())
            .Select(note => note.Count() == fitted ? note.Key : $"{RegionalAnswers.Names(note)}: {note.Key}");
    }

    private static Page Diagnostics(RegionalReport report, RegionalTrust trust)
    {
        var own = report.All.SelectMany(
            region => region.Report?.Warnings.Except(report.Warnings) ?? [],
            (region, warning) => (Region: region.Place.Name, Text: warning));
        var warnings = Table.Of(report.Warnings.Select(warning => (Region: "All", Text: warning)).Concat(own))
            .With("Region", warning => warning.Region)
            .With("Result", _ => nameof(CheckResult.Caution))
            .With("Message", warning => warning.Text);
        var doubts = Table.Of(trust.Doubts)
            .With("Region", doubt => doubt.Place.Name)
            .With("Result", doubt => doubt.Check.Result.ToString())
            .With("Finding", doubt => doubt.Check.Finding);
        return new("Diagnostics", "The checks on each region")
        {
            Notes =
            [
                (trust.Doubts.Count == 0 ? "Every region with a forecast passed every check. " : "Checks that were passed are left out. ")
                    + "The CSV files have every region's fit and parameters. For the full workbook of one region, run with --region CODE.",
            ],
            Sections = [new Section("Checks that were not passed", doubts), new Section("Warnings", warnings)],
        };
    }
}
