using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>
/// The <c>regions</c> section of a pipeline file. With neither a list nor a table, the regions are all that the data have.
/// </summary>
internal sealed record RegionSettings
{
    private const string Every = "all";

    /// <summary>The regions that the file names, in its order. A name or a population given here outranks the table's.</summary>
    public IReadOnlyList<ListedRegion> Listed { get; init; } = [];

    /// <summary>The source of kind <c>regions</c> that gives names and populations.</summary>
    public string? Table { get; init; }

    /// <summary>False where the file asks for no total over the regions.</summary>
    public bool HasTotal { get; init; } = true;

    /// <summary>The region of the data that is the total of the others, where the file names it.</summary>
    public string? OwnTotal { get; init; }

    /// <summary>What to call a total that is added up from the regions.</summary>
    public ListedRegion SummedTotal { get; init; } = new("total", "All regions");

    public required string Position { get; init; }

    public static RegionSettings? Read(Setting regions, IReadOnlyList<SourceSettings> sources)
    {
        if (!regions.IsMap)
        {
            return !regions.Exists ? null
                : regions.IsList ? new() { Listed = ReadList(regions), Position = regions.Position }
                : regions.Scalar == Every ? new() { Position = regions.Position }
                : throw regions.Expected($"'{Every}', a list of codes, or settings such as 'source: locations'");
        }

        var total = regions.Only("source", "list", "total")["total"];
        var settings = new RegionSettings
        {
            Listed = ReadList(regions["list"]),
            Table = regions["source"].Exists ? SourceSettings.Reference(regions["source"], sources, SourceKind.Regions) : null,
            Position = regions.Position,
        };
        return total.IsMap ? settings with { SummedTotal = ReadSummedTotal(total, settings.SummedTotal) }
            : total.TextOrNull() is null or "true" ? settings
            : total.Text() is "false" ? settings with { HasTotal = false }
            : settings with { OwnTotal = total.Text() };
    }

    private static ListedRegion ReadSummedTotal(Setting total, ListedRegion usual) =>
        new(total.Only("code", "name")["code"].Text(usual.Code), total["name"].Text(usual.Name));

    /// <summary>Either codes alone, or a map from each code to its population or to its name and population.</summary>
    private static List<ListedRegion> ReadList(Setting list)
    {
        List<ListedRegion> listed = list.IsMap
            ? [.. list.AllEntries.Select(entry => ReadEntry(entry.Name, entry.Value))]
            : [.. list.Items.Select(code => new ListedRegion(code.Text(), null) { Position = code.Position })];
        return listed.GroupBy(region => region.Code).FirstOrDefault(same => same.Count() > 1) is { } repeated
            ? throw list.Error($"the region '{repeated.Key}' is listed twice. Remove one.")
            : listed;
    }

    private static ListedRegion ReadEntry(string code, Setting entry)
    {
        var name = entry.IsMap ? entry.Only("name", "population")["name"].TextOrNull() : null;
        var population = entry.IsMap ? entry["population"] : entry;
        return new(code, name) { Population = population.IfGiven()?.NumberAbove(0), Position = entry.Position };
    }
}

/// <summary>A region as a pipeline file names it.</summary>
internal sealed record ListedRegion(string Code, string? Name)
{
    public double? Population { get; init; }

    public string Position { get; init; } = "";
}
