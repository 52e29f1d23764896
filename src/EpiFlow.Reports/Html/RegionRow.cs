using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Elements;
using EpiFlow.Reports.Names;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Html;

/// <summary>All that the brief shows of one region.</summary>
/// <param name="Id">Of its view on the page, and of its picture's file.</param>
/// <param name="Decisions">Null where it has no results.</param>
internal sealed record RegionRow(string Id, RegionFigures Figures, DecisionReport? Decisions, CheckResult Result)
{
    public RegionReport Region => Figures.Region;

    public bool IsTotal { get; init; }

    public Chart? Chart { get; } = Decisions is null ? null : DecisionPage.Outlook(Decisions);

    /// <summary>The expected change in the rate, or else in the count, over the span by which its course is judged.</summary>
    public double? Change =>
        Figures.Rate(Figures.Midway?.Value.Median - Figures.Latest) ?? (Figures.Midway?.Value.Median - Figures.Latest);

    /// <summary>As published, or roughly where it allows for late reports.</summary>
    public string Latest => Figures is not { Series: { } series, Latest: { } latest, LatestEnd: { } end } ? ""
        : series.IsComplete(end) ? series.Exactly(latest)
        : series.About(latest);

    public Element Link => new Element("a", Region.Place.Name).With("href", $"#{Id}");

    /// <summary>What went wrong in a word, or else the result of its checks.</summary>
    public Element Badge => Region.IsOk
        ? Cards.Badge(Result)
        : new Element($"span.badge.{Cards.Tone(Result)}", Words.Capital(Region.Status.Replace('_', ' ')));

    /// <summary>The total, then the regions by rank, then those with no results.</summary>
    public static IReadOnlyList<RegionRow> Of(RegionalReport report, RegionalTrust trust)
    {
        var ids = new UniqueNames(2 * SafeNames.FilePartLength, "-");
        IEnumerable<RegionFigures> figures =
        [
            .. report.All.Take(report.Total is null ? 0 : 1).Select(RegionFigures.Of),
            .. RegionFigures.Ranked(report),
            .. report.Regions.Where(region => region.Report is null).Select(RegionFigures.Of),
        ];
        return [.. figures.Select((each, index) => Row(each) with { IsTotal = index == 0 && report.Total is not null })];

        RegionRow Row(RegionFigures each)
        {
            var id = ids.Take($"region-{SafeNames.FilePart(each.Place.Code)}");
            if (each.Region.Report is not { } run)
            {
                return new(id, each, null, CheckResult.Failed);
            }

            var result = trust.ResultOf(each.Place);
            var worst = each.Region.IsOk || result == CheckResult.Failed ? result : CheckResult.Caution;
            return new(id, each, new DecisionReport(run with { Place = each.Place }), worst);
        }
    }
}
