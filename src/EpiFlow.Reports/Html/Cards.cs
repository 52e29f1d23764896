using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Html;

/// <summary>The pieces of the first screen, which each region's view has too.</summary>
internal static class Cards
{
    /// <summary>The key figures over the chart.</summary>
    public static IEnumerable<Element?> Outlook(DecisionReport decisions)
    {
        var figures = KeyFigures.Of(decisions).Select(figure => new Element(
            "div", new Element("dt", figure.Label), new Element("dd.value", figure.Value), new Element("dd", figure.Detail)));
        return [new Element("dl.figures", figures), FigureMarkup.Of(DecisionPage.Outlook(decisions))];
    }

    /// <summary>A bar for the chance of passing each threshold, then the peak, the total and the year before.</summary>
    /// <param name="heading">The tag of its heading.</param>
    public static Element Risks(DecisionReport decisions, string heading) => new(
        "section.card",
        new Element(heading, "How bad may it get?"),
        Thresholds(decisions),
        DecisionAnswer.Course(decisions).Select(text => new Element("p", text)));

    public static Element? Thresholds(DecisionReport decisions)
    {
        if (decisions.Thresholds.Count == 0 || decisions.Forecast is not [.., var last])
        {
            return null;
        }

        var bars = decisions.Thresholds.Select(threshold =>
        {
            var name = DecisionAnswer.Name(decisions.Series, threshold.Threshold);
            var chance = decisions.ChanceEverAbove(threshold);
            return new Element(
                "li",
                new Element("span", name, decisions.IsPassed(threshold) ? ", passed already" : null),
                new Element("b", chance is { } known ? Words.Chance(known) : "not known"),
                new Element("i", new Element("i").With("style", $"width:{Words.Number(chance ?? 0, "0%")}")));
        });
        var caption = $"Chance of being above a threshold in any {decisions.Series.Period()} up to {Words.Day(last.PeriodEnd)}:";
        return new Element("div", new Element("p.note", caption), new Element("ul.chances", bars));
    }

    /// <summary>Null for a poor record, which the verdict gives among its doubts.</summary>
    public static string? TrackRecord(RunReport report) =>
        report.TrackRecord.Recent.IsTooLow ? null : TrackRecordAnswer.Sentence(report.TrackRecord, report.Series[0]);

    /// <summary>A result in words, in its colour.</summary>
    public static Element Badge(CheckResult result) => new(
        $"span.badge.{Tone(result)}",
        result switch
        {
            CheckResult.Failed => "Do not use",
            CheckResult.Caution => "Use with caution",
            _ => "Checks passed",
        });

    public static string Tone(CheckResult result) => result switch
    {
        CheckResult.Failed => "bad",
        CheckResult.Caution => "doubtful",
        _ => "good",
    };

    /// <summary>An arrow and a word, so that the colour is never the only sign.</summary>
    public static Element? Course(Direction? direction) => direction switch
    {
        Direction.Rising => new("span.course.rising", "Rising"),
        Direction.Falling => new("span.course.falling", "Falling"),
        Direction.Level => new("span.course", "No clear change"),
        _ => null,
    };
}
