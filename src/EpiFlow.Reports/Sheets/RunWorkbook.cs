using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets;

/// <summary>The analyst's workbook: the few sheets for a briefing, and then the technical ones about the model and the record.</summary>
internal static class RunWorkbook
{
    public static Document Of(RunReport report)
    {
        Page[] briefing =
        [
            SummaryPage.Of(report),
            .. ForecastPages.Of(report),
            .. DecisionPage.Of(report),
            .. TrackRecordPage.Of(report),
            .. ScenarioPage.Of(report),
            .. GrowthPage.Of(report),
            ChangePages.SincePreviousRun(report),
            NotesPage.Of(report.Provenance, report.DataNotes),
        ];
        Page[] technical =
        [
            .. EnsemblePage.Of(report),
            .. report.Variants.Count > 0 ? ModelPages(report) : [],
            ChangePages.Revisions(report),
            DiagnosticsPage.Of(report),
            ProvenancePage.Of(report.Provenance, report.Synthetic, report.Previous?.Id),
        ];
        return Bind(report.Title, Sort(briefing, technical, SubjectLine.Of(report)), report.Provenance, report.Synthetic);
    }

    /// <summary>The briefing first and the rest marked as technical, all under one subtitle.</summary>
    public static IEnumerable<Page> Sort(IEnumerable<Page> briefing, IEnumerable<Page> technical, string? subtitle) =>
        briefing.Concat(technical.Select(page => page with { Technical = true })).Select(page => page with { Subtitle = subtitle });

    public static Document Bind(string title, IEnumerable<Page> pages, Provenance run, bool synthetic) => new(title, [.. pages])
    {
        Footer = $"{(synthetic ? "SYNTHETIC DATA. " : "")}{title}, run {run.RunId}",
        Created = run.Created,
    };

    private static IEnumerable<Page> ModelPages(RunReport report) =>
    [
        .. FitPages.Of(report),
        NowcastPage.Of(report),
        .. ActivityPage.Of(report),
        ComparisonPage.Of(report),
        .. ParameterPages.Of(report),
        .. DerivedPage.Of(report),
        .. WalkPage.Of(report),
        .. IdentifiabilityPages.Of(report),
    ];
}
