using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Svg;

namespace EpiFlow.Reports.Html;

/// <summary>Where it is getting worse. A region whose figures are not to be used has no place here.</summary>
internal sealed class WorseningCard
{
    private const int MaxListed = 5;
    private const int MaxInLine = 3;

    /// <summary>Highest first.</summary>
    private readonly List<RegionRow> _usable;

    /// <summary>Steepest first, by the rise in the rate: a relative rise would put a region that goes from 1 to 3 at the top.</summary>
    private readonly List<RegionRow> _rising;

    public WorseningCard(IEnumerable<RegionRow> ranked)
    {
        _usable = [.. ranked.Where(row => row.Result != CheckResult.Failed && row.Figures.Course() is not null)];
        var rising = _usable.Where(row => row.Figures.Course() == Direction.Rising);
        _rising = [.. rising.OrderByDescending(row => row.Figures.LatestRate is not null).ThenByDescending(row => row.Change)];
    }

    private DateOnly End => _usable.Max(row => row.Figures.Midway!.PeriodEnd);

    private string Tally
    {
        get
        {
            var falling = _usable.Count(row => row.Figures.Course() == Direction.Falling);
            var falls = falling == 0 ? "" : falling == _usable.Count ? ", and a fall in all" : $", and a fall in {Words.Number(falling)}";
            return $"By {Words.Day(End)}, a rise is expected in {RegionalAnswers.Share(_rising.Count, _usable.Count)}{falls}.";
        }
    }

    public Element? Card()
    {
        if (_usable.Count == 0)
        {
            return null;
        }

        // Where few are rising, the list is filled up with the highest of the others.
        var rising = _rising.Take(MaxListed).ToList();
        var highest = _usable.ExceptBy(rising.Select(row => row.Id), row => row.Id).Take(MaxListed - rising.Count).ToList();
        return new Element(
            "section.card",
            new Element("h2", "Where is it getting worse?"),
            new Element("p.lead", Tally),
            List($"{(_rising.Count > MaxListed ? "The steepest rises" : "Rising")}, from the latest figure to the forecast:", rising),
            List(rising.Count > 0 ? "The highest of the others:" : "Highest now, from the latest figure to the forecast:", highest),
            Thresholds());
    }

    /// <summary>For a phone, where the card is below the first screen.</summary>
    public Element? Line()
    {
        var steepest = Words.List(_rising.Take(MaxInLine).Select(row => row.Region.Place.Name));
        return _usable.Count == 0 ? null : new Element("p.narrow", Tally, _rising.Count > 0 ? $" Steepest: {steepest}." : null);
    }

    private static Element[] List(string caption, List<RegionRow> rows) =>
        rows.Count == 0 ? [] : [new Element("p.note", caption), new Element("ol.movers", rows.Select(Item))];

    private static Element Item(RegionRow row) => new(
        "li",
        new Element("span", row.Link, " ", row.Result == CheckResult.Caution ? new Element("small", "(caution)") : null),
        Sparkline.Of(row.Chart!),
        new Element("span", $"{row.Latest} to ", new Element("b", row.Figures.Series!.About(row.Figures.Midway!.Value.Median))));

    private IEnumerable<Element> Thresholds() =>
        from threshold in _usable[0].Decisions!.Report.Thresholds
        let chances = _usable.Select(row => row.Decisions!.ChanceEverAbove(threshold)).OfType<double>().ToList()
        where chances.Count > 0
        select new Element(
            "p",
            $"More likely than not to be above {DecisionAnswer.Name(_usable[0].Figures.Series!, threshold)}: ",
            new Element("b", RegionalAnswers.Share(chances.Count(chance => chance > 0.5), chances.Count)),
            ".");
}
