using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Html;

/// <summary>The brief of a run with regions: the total, where it is getting worse, a table of all, and a view of each.</summary>
internal sealed class RegionalBrief
{
    /// <summary>The table and the views replace the workbook's other pages, which have a row or a chart for each region.</summary>
    private static readonly string[] Pages = [TrackRecordPage.Name, "Failed regions", "Notes", "Diagnostics"];

    private readonly RegionalReport _report;
    private readonly RegionalTrust _trust;
    private readonly BriefDocument _brief;

    public RegionalBrief(RegionalReport report, Document workbook)
    {
        _report = report;
        _trust = new RegionalTrust(report);
        _brief = new BriefDocument(workbook, workbook.Pages.Where(page => Pages.Contains(page.Name)), RegionTable.Name);
        Rows = RegionRow.Of(report, _trust);
    }

    public IReadOnlyList<RegionRow> Rows { get; }

    /// <summary>Null where there is no total, or it has no results.</summary>
    public RegionRow? Total => Rows.FirstOrDefault(row => row is { IsTotal: true, Decisions: not null });

    public string Text()
    {
        var result = _trust.Verdict().Level;
        var worsening = new WorseningCard([.. Rows.Where(row => !row.IsTotal)]);
        return _brief.Text(
            result,
            Outlook(worsening),
            [worsening.Card(), _brief.Verdict(result, TrackRecordAnswer.Sentence(_report))],
            RegionTable.Of(Rows),
            Rows.Select(View));
    }

    private static string Expected(DecisionReport decisions) => ForecastAnswer.Of(decisions.Report).First().Text;

    /// <summary>Without a total, the region where it is highest stands in for one.</summary>
    private object?[] Outlook(WorseningCard worsening)
    {
        if ((Total ?? Rows.FirstOrDefault(row => row.Result != CheckResult.Failed)) is not { Decisions: { } decisions } shown)
        {
            return [new Element("p.answer", "No region has a forecast that can be used.")];
        }

        var heading = shown.IsTotal ? _brief.Summary.Answers[0].Question : $"What is expected in {shown.Region.Place.Name}, the highest?";
        return [new Element("h2", heading), new Element("p.answer", Expected(decisions)), worsening.Line(), Cards.Outlook(decisions)];
    }

    /// <summary>The styles show a view only while the address names it, which needs no script.</summary>
    private Element View(RegionRow row)
    {
        var back = new Element("a", "Back to every region").With("href", $"#{PageMarkup.IdOf(RegionTable.Name)}");
        var header = new Element("header", new Element("h2", row.Region.Place.Name, " ", row.Badge), back);
        var reason = row.Region.Reason is { } text ? new Element("p.alert", text) : null;
        return new Element("section.page.region", header, reason, row.Decisions is { } decisions ? Details(row, decisions) : null)
            .With("id", row.Id).With("tabindex", -1);
    }

    private object?[] Details(RegionRow row, DecisionReport decisions)
    {
        var run = decisions.Report;
        var verdict = TrustAnswer.Of(run).SkipLast(1).Select(_brief.Markup.Of);
        var growth = GrowthAnswer.Of(run).Select(paragraph => new Element("p", paragraph.Text));
        var side = new Element(
            "div.side",
            new Element(
                $"section.card.verdict.{Cards.Tone(row.Result)}",
                new Element("h3", "Can it be trusted?"),
                verdict,
                new Element("p", Cards.TrackRecord(run))),
            Cards.Risks(decisions, "h3"),
            run.LatestGrowth is null ? null : new Element("section.card", new Element("h3", "Is it growing?"), growth));
        return
        [
            new Element("div.columns", new Element("div", new Element("p.answer", Expected(decisions)), Cards.Outlook(decisions)), side),
            PageMarkup.Of(DecisionPage.ByPeriod(decisions), DecisionPage.Name),
            PageMarkup.Of(DecisionPage.EarlierYears(decisions), DecisionPage.Name),
            FigureMarkup.Of(TrackRecordPage.Drawn(run, horizon: 1)),
        ];
    }
}
