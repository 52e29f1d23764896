using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Where the columns of a Google mobility report are. Google added some twice, so they are found by name; -1 is absent.</summary>
internal sealed class MobilityColumns
{
    private static readonly string[] Categories =
        ["retail_and_recreation", "grocery_and_pharmacy", "parks", "transit_stations", "workplaces", "residential"];

    private static readonly string[] PlaceHeadings =
        ["country_region_code", "country_region", "sub_region_1", "sub_region_2", "metro_area", "iso_3166_2_code", "census_fips_code",
            "place_id"];

    private MobilityColumns(List<string> keys)
    {
        Width = keys.Count;
        Date = keys.IndexOf("date");
        Place = [.. PlaceHeadings.Select(heading => keys.IndexOf(Plain(heading)))];
        Values = [.. Categories.Select(name => (name, keys.FindIndex(key => key.StartsWith(Plain(name), StringComparison.Ordinal))))
            .Where(category => category.Item2 >= 0)];
    }

    public int Width { get; }

    public int Date { get; }

    public int[] Place { get; }

    public IReadOnlyList<(string Name, int Column)> Values { get; }

    /// <summary>The columns that a row heads, or null if it is not the header.</summary>
    public static MobilityColumns? Of(Cell[] row) =>
        new MobilityColumns([.. row.Select(cell => Plain(cell.Text))]) is { Date: >= 0, Values.Count: > 0 } columns ? columns : null;

    public MobilityPlace PlaceOf(Cell[] row)
    {
        var parts = Array.ConvertAll(Place, column => column < 0 ? "" : row.At(column).Text);
        return new MobilityPlace(parts[0], parts[1], parts[2], parts[3], parts[4], parts[5], parts[6], parts[7]);
    }

    private static string Plain(string heading) =>
        string.Concat(Labels.Key(heading).Replace("&", "and", StringComparison.Ordinal).Where(char.IsLetterOrDigit));
}

/// <summary>The place of a row. A country's own rows are those with no sub-region and no metropolitan area.</summary>
internal sealed record MobilityPlace(
    string Code, string Country, string Region, string District, string Metro, string Iso, string Fips, string Id)
{
    public bool IsCountry => Region.Length + District.Length + Metro.Length == 0;

    /// <summary>A name that no other place has, such as <c>US/Georgia</c>.</summary>
    public string Path =>
        string.Join('/', new[] { Code.Length > 0 ? Code : Country, Region, District, Metro }.Where(part => part.Length > 0));

    /// <summary>Whether this is the place itself, not one inside it. Wider places may come first, as in <see cref="Path"/>.</summary>
    public bool IsCalled(string name)
    {
        string[] own = IsCountry
            ? [Code, Country, Id]
            : [Metro.Length > 0 ? Metro : District.Length > 0 ? District : Region, Iso, Fips, Id];
        string[] wider = [Code, Country, Region];
        var parts = name.Split('/');
        return Among(own, name) || (!IsCountry && Among(own, parts[^1]) && parts.SkipLast(1).All(part => Among(wider, part)));

        static bool Among(string[] names, string wanted) => names.Any(known => known.Length > 0 && Labels.Same(known, wanted));
    }
}
