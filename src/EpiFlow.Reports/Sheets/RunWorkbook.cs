using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Sheets;

/// <summary>The analyst's workbook: the answers first, then the epidemic, then the model, then the checks and the record.</summary>
internal static class RunWorkbook
{
    public static Document Of(RunReport report) => new(
        report.Title,
        [
            SummaryPage.Of(report),
            NotesPage.Of(report),
            .. ForecastPages.Of(report),
            .. ScenarioPage.Of(report),
            .. FitPages.Of(report),
            .. GrowthPage.Of(report),
            NowcastPage.Of(report),
            .. ActivityPage.Of(report),
            ChangePages.SincePreviousRun(report),
            ChangePages.Revisions(report),
            ComparisonPage.Of(report),
            .. ParameterPages.Of(report),
            .. WalkPage.Of(report),
            .. IdentifiabilityPages.Of(report),
            DiagnosticsPage.Of(report),
            ProvenancePage.Of(report),
        ])
    {
        Footer = $"{(report.Synthetic ? "SYNTHETIC DATA. " : "")}{report.Title}, run {report.Provenance.RunId}",
        Created = report.Provenance.Created,
    };
}
