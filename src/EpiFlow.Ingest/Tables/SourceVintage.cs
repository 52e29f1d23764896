using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>A source's counts as they were published at one time: a whole file, or the rows of one <c>as_of</c> date.</summary>
/// <param name="Path">The file.</param>
/// <param name="Description">What holds for every region, such as the basis and the file's warnings. It has no rows.</param>
/// <param name="Regions">By code, in the file's order. A source without regions has one, under <see cref="Whole"/>.</param>
internal sealed record SourceVintage(string Path, TidyTable Description, IReadOnlyDictionary<string, RegionCounts> Regions)
{
    /// <summary>The code of the only region of a source that is not read by region.</summary>
    public const string Whole = "";

    /// <summary>Its <c>as_of</c> date, where the file has such a column.</summary>
    public DateOnly? Issued { get; init; }

    /// <summary>The last day of the last period for which any region has a count; null if it has no counts at all.</summary>
    public DateOnly? Last { get; init; } = Regions.Values.Max(region => region.Counts?.LastCounted);

    /// <summary>The last day of the first period of any region.</summary>
    public DateOnly? First => Regions.Values.Min(region => region.Counts?.First);

    /// <summary>The problem of the first region that has one.</summary>
    public InputException? Problem => Regions.Values.Select(region => region.Problem).FirstOrDefault(problem => problem is not null);

    /// <summary>An ordinary table as a vintage.</summary>
    public static SourceVintage Of(string path, TidyTable table)
    {
        var whole = RegionCounts.Of(table);
        var regions = new Dictionary<string, RegionCounts> { [Whole] = whole };
        return new SourceVintage(path, whole.Description, regions) { Last = whole.Counts!.Last };
    }
}

/// <summary>One region's part of a vintage.</summary>
/// <param name="Description">Where it was found, and the warnings about it. It has no rows.</param>
/// <param name="Counts">Null where it has no counts, or they could not be read.</param>
internal sealed record RegionCounts(TidyTable Description, PackedCounts? Counts)
{
    /// <summary>The region's name, where the file gives one beside its code.</summary>
    public string? Name { get; init; }

    /// <summary>Why its counts could not be read.</summary>
    public InputException? Problem { get; init; }

    public static RegionCounts Of(TidyTable table) => new(table with { Frame = new DataFrame() }, PackedCounts.Of(table.Counts()));
}
