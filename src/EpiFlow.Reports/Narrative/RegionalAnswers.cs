using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Where the epidemic is getting worse, where it is highest, what the data are and what has changed, over many regions.</summary>
internal static class RegionalAnswers
{
    private const int MaxNamed = 5;

    /// <summary>The chance from which infections are said to be probably growing, as in <see cref="GrowthAnswer"/>.</summary>
    private const double Probable = 0.75;

    public static IEnumerable<Paragraph> Worsening(IReadOnlyList<RegionFigures> regions)
    {
        var known = regions.Where(region => region.Course() is not null).ToList();
        if (known is not [{ Series: { } series, Midway: { } ahead }, ..])
        {
            yield return new("No region has both a recent figure and a forecast.", Emphasis.Lead);
            yield break;
        }

        var rising = known.FindAll(region => region.Course() == Direction.Rising);
        var falling = known.Count(region => region.Course() == Direction.Falling);
        yield return new(
            $"From the latest figures to those {series.When(ahead.PeriodEnd)}, a rise is expected in {Share(rising.Count, known.Count)}, "
                + $"a fall in {Some(falling)}, and no clear change in {Some(known.Count - rising.Count - falling)}.",
            Emphasis.Lead);
        if (rising.Count > 0)
        {
            // The rise in the rate, since a relative rise would put a region that goes from 1 to 3 at the top.
            var steepest = rising.OrderByDescending(region => region.Rate(Rise(region))).ThenByDescending(Rise).Take(MaxNamed);
            var opening = rising.Count > MaxNamed ? "The steepest rises are in" : "Rising:";
            yield return new($"{opening} {Words.List(steepest.Select(FromTo))}.");
        }

        var chances = regions.Select(region => region.Growth?.ProbabilityGrowing).OfType<double>().ToList();
        if (chances.Count > 0)
        {
            yield return new(
                $"Infections were probably growing in {Share(chances.Count(chance => chance >= Probable), chances.Count)}, and probably "
                + $"shrinking in {Some(chances.Count(chance => chance <= 1 - Probable))}. The Regions sheet has R for each.");
        }

        static double Rise(RegionFigures region) => region.Midway!.Value.Median - region.Latest!.Value;
    }

    /// <param name="regions">Ranked.</param>
    public static IEnumerable<Paragraph> Highest(IReadOnlyList<RegionFigures> regions)
    {
        var byRate = regions.Any(region => region.LatestRate is not null);
        var unit = byRate ? " per 100,000 people" : "";
        var now = regions.Where(region => Value(region, region.Latest) > 0).Take(MaxNamed).ToList();
        var named = Words.List(now.Select(region => $"{region.Place.Name} ({Shown(region, region.Latest)})"));
        var lead = now.Count == 0 ? "The latest figure is zero or missing everywhere." : $"Highest now{unit}: {named}.";
        yield return new(lead, Emphasis.Lead);

        var later = regions.Where(region => Value(region, region.Last?.Value.Median) > 0)
            .OrderByDescending(region => Value(region, region.Last!.Value.Median))
            .Take(3)
            .ToList();
        if (later is [{ Series: { } series, Last: { } last }, ..])
        {
            var expected = later.Select(region => $"{region.Place.Name} (about {Shown(region, region.Last!.Value.Median)}, "
                + $"and up to {Shown(region, region.Last.Value.Q95)})");
            yield return new($"Expected to be highest{unit} {series.When(last.PeriodEnd)}: {Words.List(expected)}.");
        }

        double? Value(RegionFigures region, double? value) => byRate ? region.Rate(value) : value;

        string Shown(RegionFigures region, double? value) =>
            byRate ? Amounts.Rate(region.Rate(value)!.Value) : region.Series!.About(value!.Value);
    }

    public static IEnumerable<Paragraph> Data(RegionalReport report, IReadOnlyList<RegionFigures> regions)
    {
        if (regions.Max(region => region.LatestEnd) is not { } newest || regions[0].Series is not { } series)
        {
            yield break;
        }

        var source = report.Provenance.Sources.FirstOrDefault(file => file.Source == series.Source);
        var from = source is null ? "" : $" Source: {source.File}{(source.Publisher is null ? "" : $" ({source.Publisher})")}.";
        yield return new($"{series.Heading()} up to {Words.Date(newest)}, in {Words.Count(regions.Count, "region")}.{from}", Emphasis.Lead);
        if (regions.Count(region => !region.Series!.IsComplete(newest)) is > 0 and var incomplete)
        {
            yield return new(
                $"The newest {series.Period()} is incomplete in {Share(incomplete, regions.Count)}. Latest figures allow for late reports, "
                + "and forecasts are of final counts.");
        }

        if (regions.Where(region => region.LatestEnd != newest).ToList() is { Count: > 0 } behind)
        {
            yield return new($"The data stop earlier in {Names(behind.Select(region => region.Place))}.");
        }
    }

    public static IEnumerable<Paragraph> Changes(RegionalReport report)
    {
        var compared = report.Regions.Where(region => region.Report?.Previous is { Readable: true }).ToList();
        if (compared.Count == 0)
        {
            return report.Reports.Take(1).Select(first => new Paragraph(ChangeAnswer.NothingToCompare(first), Emphasis.Lead));
        }

        var moves = compared.ToLookup(region => Move(region.Report!), region => region.Place);
        var lead = moves[Direction.Level].Count() == compared.Count
            ? "No region's forecast has clearly moved."
            : "For the first period that both runs forecast, the forecast has risen in "
                + $"{Share(moves[Direction.Rising].Count(), compared.Count)} and fallen in {Some(moves[Direction.Falling].Count())}.";
        var risen = moves[Direction.Rising].Any() ? $"Risen: {Names(moves[Direction.Rising])}. " : "";
        return [new(lead, Emphasis.Lead), new($"{risen}The Changes sheet sets this run beside {compared[0].Report!.Previous!.Id}.")];
    }

    public static string Names(IEnumerable<Place> places) => Words.List(places.Select(place => place.Name), MaxNamed);

    /// <summary>"3 of the 10 regions", "all 10 regions" or "none of the 10 regions".</summary>
    public static string Share(int some, int all) =>
        all == 1 ? (some == 1 ? "the one region" : "no region")
        : some == all ? (all == 2 ? "both regions" : $"all {Words.Count(all, "region")}")
        : $"{Some(some)} of the {Words.Count(all, "region")}";

    private static string Some(int count) => count == 0 ? "none" : Words.Number(count);

    private static string FromTo(RegionFigures region) =>
        $"{region.Place.Name} ({region.Series!.About(region.Latest!.Value)} to about {region.Series!.About(region.Midway!.Value.Median)})";

    private static Direction Move(RunReport report)
    {
        var first = new RunChanges(report, report.Previous!).Forecasts
            .FirstOrDefault(change => change.Series == report.Series[0] && change.Now is not null);
        return first is null || !ChangeAnswer.HasMoved(first) ? Direction.Level
            : first.Now!.Median > first.Before.Median ? Direction.Rising
            : Direction.Falling;
    }
}
