using System.Text.RegularExpressions;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Choosing;

/// <summary>A label that is the same for every entry of a candidate, such as its sex or region, under the key of its heading.</summary>
internal sealed record Facet(string Heading, string Value);

/// <summary>One table of counts that a file offers, and what its labels say that it counts.</summary>
/// <param name="Layout">The table that it is part of.</param>
/// <param name="Entries">Its entries there.</param>
/// <param name="Facets">What those entries have in common.</param>
/// <param name="Block">Its fields of counts.</param>
internal sealed record Candidate(Layout Layout, IReadOnlyList<int> Entries, IReadOnlyList<Facet> Facets, Block Block)
{
    public Sheet Sheet => Layout.Panel.Sheet;

    public bool IsGrouped => Layout.Group is not null || Block.IsWide;

    /// <summary>The labels that belong to these counts alone, which outrank any title.</summary>
    public IEnumerable<string> OwnLabels => Facets.Select(facet => facet.Value)
        .Append(Block.Context)
        .Append(Block.IsWide ? "" : Block.Fields[0].Heading.Text)
        .Where(label => label.Length > 0);

    public string OwnKey => Descriptions[0];

    /// <summary>
    /// As keys, from the most telling to the least. A sheet's name outranks its title, which ONS has copied between sheets.
    /// </summary>
    public string[] Descriptions => field ??=
    [
        Labels.Key(string.Join(" | ", OwnLabels)),
        Labels.Key(Sheet.Name ?? ""),
        .. Layout.Panel.Title.Split(" | ").Reverse().Select(Labels.Key),
        Block.Total?.Key ?? "",
    ];

    public Cause Cause => Causes.Of(this);

    public Basis? Basis => First(Dating)?.Groups["registered"].Success switch
    {
        true => Ingest.Basis.Registrations,
        false => Ingest.Basis.Occurrences,
        null => null,
    };

    /// <summary>Whether its own labels, its sheet's name or the nearest line of its title speak of rates.</summary>
    public bool IsOfRates => Descriptions.Take(3).Any(Vocabulary.Rates.IsMatch);

    /// <summary>The sex that it is limited to; null for everyone.</summary>
    public string? Sex
    {
        get
        {
            return Facets.FirstOrDefault(facet => Vocabulary.Sex.IsMatch(facet.Heading)) switch
            {
                null => Descriptions.Select(Subjects.SexIn).FirstOrDefault(found => found is not null),
                var stated => Vocabulary.IsEveryone(stated.Heading, Labels.Key(stated.Value)) ? null : Labels.Key(stated.Value),
            };
        }
    }

    /// <summary>The names and codes of the place that it covers, as far as the file gives them.</summary>
    public IReadOnlyList<string> Places => StatedPlaces is [] && TitledPlace is { } titled ? [titled] : StatedPlaces;

    /// <summary>The places that its own labels name: in columns of places, or as the heading and code of a place's row.</summary>
    public IReadOnlyList<string> StatedPlaces => field ??= Block.IsOfPlace
        ? [Block.Fields[0].Heading.Text, .. Block.Context.Split(" | ").Where(PlaceNames.IsKnown)]
        : [.. Facets.Where(IsPlace).Select(facet => facet.Value)];

    /// <summary>The country that its titles name, as a key.</summary>
    public string? TitledPlace => First(Country)?.Groups["name"].Value;

    /// <summary>Where it is, in words that tell it from the file's other tables.</summary>
    public string Origin
    {
        get
        {
            var place = Sheet.Name is null ? "" : $"sheet '{Sheet.Name}', ";
            var labels = Labels.List(OwnLabels.DefaultIfEmpty(Layout.Panel.Title.Split(" | ")[^1]));
            return $"{place}from {Sheet.Address(Block.Fields[0].Cells[Entries[0]])}{(labels.Length > 0 ? $" ({labels})" : "")}";
        }
    }

    public bool Says(Regex words) => First(words) is not null;

    /// <summary>The number of a footnote may follow the name that heads a place's row.</summary>
    public bool IsOf(string region) => RegionMatch.Among([.. Places, .. OwnLabels.SelectMany(label => label.Split(" | "))], region)
        || (Block.IsOfPlace && PlaceNames.Same(Block.PlaceName(Block.Fields[0]), region));

    /// <summary>
    /// Whether the other is of a place inside this one: it has the same labels, and fills a column of places that this leaves blank.
    /// </summary>
    public bool Encloses(Candidate other)
    {
        var own = Facets.Where(IsPlace).ToList();
        var others = other.Facets.Where(IsPlace).ToList();
        return Block == other.Block && own.Count < others.Count
            && own.Exists(facet => others.Exists(finer => Labels.Same(finer.Value, facet.Value)))
            && own.TrueForAll(facet => others.Exists(finer => finer.Heading == facet.Heading));
    }

    private static bool IsPlace(Facet facet) => Vocabulary.Place.IsMatch(facet.Heading) || Country.IsMatch($"in {Labels.Key(facet.Value)}");

    private Match? First(Regex words) => Descriptions.Select(text => words.Match(text)).FirstOrDefault(match => match.Success);

    private static Regex Dating { get; } = Pattern.Of("(?<registered>regist)|(?<!place of )occurr?(ence|ing|ed)|date of death");

    private static Regex Country { get; } =
        Pattern.Of(@"(^(?=uk\b)|\bin (the )?)(?<name>uk|england and wales|england|wales|scotland|northern ireland)\b");
}
