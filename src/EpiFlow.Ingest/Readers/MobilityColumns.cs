using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Readers;

/// <summary>Where the columns of a Google mobility report are. Google added some twice, so they are found by name; -1 is absent.</summary>
internal sealed class MobilityColumns
{
    private static readonly string[] Categories =
        ["retail_and_recreation", "grocery_and_pharmacy", "parks", "transit_stations", "workplaces", "residential"];

    private static readonly string[] PlaceHeadings =
    [
        "country_region_code", "country_region", "sub_region_1", "sub_region_2", "metro_area", "iso_3166_2_code", "census_fips_code",
        "place_id",
    ];

    private MobilityColumns(List<string> keys)
    {
        Width = keys.Count;
        Date = keys.IndexOf("date");
        Place = [.. PlaceHeadings.Select(heading => keys.IndexOf(Plain(heading)))];
        Values = [.. Categories.Select(name => (name, Column: Starting(Plain(name)))).Where(category => category.Column >= 0)];

        int Starting(string words) => keys.FindIndex(key => key.StartsWith(words, StringComparison.Ordinal));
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
