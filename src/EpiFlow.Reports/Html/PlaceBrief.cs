using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Html;

/// <summary>The brief of a run of one place.</summary>
internal static class PlaceBrief
{
    public static string Of(RunReport report, Document workbook)
    {
        // The first screen has the Decisions page's chart.
        var pages = workbook.Pages.Skip(1)
            .Where(page => !page.Technical || page.Name == "Diagnostics")
            .Select(page => page.Name == DecisionPage.Name ? page with { Charts = [] } : page);
        var brief = new BriefDocument(workbook, pages);
        var decisions = new DecisionReport(report);
        var result = TrustAnswer.Verdict(report).Level;
        var growth = report.LatestGrowth is null ? null : brief.Summary.Answers[1];
        return brief.Text(
            result,
            [new Element("p.answer", brief.Summary.Answers[0].Lead), Cards.Outlook(decisions)],
            [
                brief.Verdict(result, Cards.TrackRecord(report)),
                Cards.Risks(decisions, "h2"),
                growth is null ? null : new Element("section.card", new Element("h2", growth.Question), new Element("p", growth.Lead)),
            ]);
    }
}
