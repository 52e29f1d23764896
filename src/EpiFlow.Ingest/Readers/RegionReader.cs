using System.Text.RegularExpressions;
using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>
/// Reads every region of a file in any layout, such as ONS's rows by region. The file is parsed and split into candidate tables once,
/// and each region's table is then chosen and checked as it would be if that region alone were asked for.
/// </summary>
internal sealed class RegionReader(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
{
    public SourceVintage Read()
    {
        var file = new SheetFile(path, cancellation);
        var layouts = file.Sheets(options.Sheet).SelectMany(sheet => Layout.On(sheet, kind, options)).ToList();
        var candidates = layouts.SelectMany(layout => TableSplitter.Of(layout, kind, options)).ToList();
        var places = Offers(candidates).GroupBy(offer => PlaceNames.Key(offer.Code)).Select(place => Choose([.. place], layouts)).ToList();
        if (places.Count == 0)
        {
            const string Problem = "found no table with a row or a column for each region. "
                + "Name a column of places with 'columns.place' (--column place=HEADING).";
            throw candidates.Count == 0
                ? MissingTable.Of(path, kind, options, layouts)
                : new InputException(path, Problem) { TableAbsent = true };
        }

        // A workbook may give Wales again among the countries of the UK, so only the places of the fullest table are its regions.
        var chosen = places.Select(place => place.Chosen?[0].Layout.Panel).OfType<Panel>();
        var panel = chosen.GroupBy(each => each, ReferenceEqualityComparer.Instance).MaxBy(same => same.Count())?.First()
            ?? throw places[0].Problem!;
        var regions = new OrderedDictionary<string, RegionCounts>();
        foreach (var (place, offer) in InOrder(places, panel))
        {
            cancellation.ThrowIfCancellationRequested();
            regions[offer.Code] = ReadRegion(place) with { Name = offer.Name };
        }

        return Together(regions, file.Garbled);
    }

    private static IEnumerable<(PlaceChoice Place, Offer Offer)> InOrder(List<PlaceChoice> places, Panel panel) =>
        from place in places
        from offer in place.Offers.Where(offer => ReferenceEquals(offer.Candidate.Layout.Panel, panel)).Take(1)
        let start = offer.Candidate.Block.Fields[0].Cells[offer.Candidate.Entries[0]]
        orderby start.Row, start.Column
        select (place, offer);

    /// <summary>
    /// ONS gives codes in some layouts and only names in others, so the places of its workbooks always go by their codes.
    /// </summary>
    private static Offer Identified(Candidate candidate, string code, string? name) =>
        candidate.Sheet.Name is not null && PlaceNames.Code(code) is { } known && known != code
            ? new Offer(candidate, known, name ?? code)
            : new Offer(candidate, code, name);

    private IEnumerable<Offer> Offers(List<Candidate> candidates)
    {
        if (options.Columns.Place is null && candidates.Exists(candidate => candidate.Block.IsOfPlace))
        {
            return from candidate in candidates
                   where candidate.Block.IsOfPlace
                   let heading = candidate.Block.Fields[0]
                   let name = PlaceNames.IsKnown(Block.PlaceName(heading))
                       ? Footnote.Replace(heading.Heading.Text, "")
                       : heading.Heading.Text
                   select Identified(candidate, name, null);
        }

        return candidates.GroupBy(candidate => candidate.Layout.Panel, ReferenceEqualityComparer.Instance).SelectMany(ByLabels);
    }

    /// <summary>Of a table's columns of places, the one that tells most of them apart holds the codes, and the next the names.</summary>
    private IEnumerable<Offer> ByLabels(IEnumerable<Candidate> table)
    {
        var headings = table.SelectMany(candidate => candidate.Facets).Distinct()
            .Where(facet => Vocabulary.Place.IsMatch(facet.Heading))
            .CountBy(facet => facet.Heading)
            .OrderByDescending(heading => heading.Value)
            .ThenBy(heading => !heading.Key.Contains("code", StringComparison.Ordinal))
            .ToList();
        var codes = options.Columns.Place is { } place ? Labels.Key(place) : headings.FirstOrDefault().Key;
        var names = options.Columns.Name is { } name
            ? Labels.Key(name)
            : headings.Find(heading => heading.Key != codes && 2 * heading.Value > headings[0].Value).Key;
        return from candidate in table
               from code in candidate.Facets.Where(facet => facet.Heading == codes).Take(1)
               select Identified(candidate, code.Value, candidate.Facets.FirstOrDefault(facet => facet.Heading == names)?.Value);
    }

    private PlaceChoice Choose(List<Offer> offers, List<Layout> layouts)
    {
        cancellation.ThrowIfCancellationRequested();
        var reader = new CountReader(path, kind, options with { Region = offers[0].Code });
        try
        {
            return new PlaceChoice(offers, reader) { Chosen = reader.Choose(layouts, offers.ConvertAll(offer => offer.Candidate)) };
        }
        catch (InputException problem)
        {
            return new PlaceChoice(offers, reader) { Problem = problem };
        }
    }

    private static RegionCounts ReadRegion(PlaceChoice place)
    {
        try
        {
            return RegionCounts.Of(place.Reader.Read(place.Chosen ?? throw place.Problem!));
        }
        catch (InputException problem)
        {
            return new RegionCounts(TidyTable.Empty, null) { Problem = problem };
        }
    }

    /// <summary>A warning that every region has is the file's, and is given once.</summary>
    private SourceVintage Together(OrderedDictionary<string, RegionCounts> regions, string? garbled)
    {
        var tables = regions.Values.Where(region => region.Counts is not null).Select(region => region.Description).ToList();
        if (tables.Count == 0)
        {
            throw regions.GetAt(0).Value.Problem!;
        }

        var common = tables[0].Warnings.Where(warning => tables.TrueForAll(table => table.Warnings.Contains(warning))).ToList();
        var description = tables[0] with
        {
            Warnings = garbled is null ? common : [garbled, .. common],
            Explanation = [.. tables[0].Explanation.Where(fact => tables.TrueForAll(table => table.Explanation.Contains(fact)))],
        };
        foreach (var (code, region) in regions.ToList())
        {
            var own = region.Counts is null ? description with { Warnings = [] } : region.Description;
            regions[code] = region with { Description = own with { Warnings = [.. own.Warnings.Except(common)] } };
        }

        return new SourceVintage(path, description, regions);
    }

    private static Regex Footnote { get; } = Pattern.Of(@"([0-9, *]|\[[^\]]*\])+$");

    /// <summary>A candidate table, and the place that it is of.</summary>
    private sealed record Offer(Candidate Candidate, string Code, string? Name);

    /// <summary>The tables of one place, and which of them was chosen or why none was.</summary>
    private sealed record PlaceChoice(List<Offer> Offers, CountReader Reader)
    {
        public IReadOnlyList<Candidate>? Chosen { get; init; }

        public InputException? Problem { get; init; }
    }
}
