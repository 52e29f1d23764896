using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>A vintage as one tidy table, as <c>epiflow read</c> prints it.</summary>
internal static class RegionFrames
{
    /// <summary>The regions' rows in turn, with their codes in a first column. A region that cannot be read is a warning.</summary>
    public static TidyTable Table(this SourceVintage vintage, SourceKind kind)
    {
        var counted = vintage.Regions.Where(region => region.Value.Counts is not null).ToList();
        if (counted.Count == 0)
        {
            throw vintage.Problem ?? new InputException(vintage.Path, "the table has no counts yet.") { TableAbsent = true };
        }

        var warnings = vintage.Description.Warnings.Concat(vintage.Regions.SelectMany(Warnings)).Distinct().ToList();
        var tables = counted.Select(region => region.Value.Description.With(region.Value.Counts!.Unpack(), kind)).ToList();
        if (counted is [{ Key: SourceVintage.Whole }])
        {
            return tables[0] with { Warnings = warnings };
        }

        var codes = counted.Zip(tables).SelectMany(pair => Enumerable.Repeat(pair.First.Key, (int)pair.Second.Frame.Rows.Count));
        var frame = tables[0].Frame.Append(tables.Skip(1).SelectMany(table => table.Frame.Rows));
        frame.Columns.Insert(0, new StringDataFrameColumn("region", codes));
        return vintage.Description with { Frame = frame, Warnings = warnings };
    }

    private static IEnumerable<string> Warnings(KeyValuePair<string, RegionCounts> region)
    {
        var own = region.Value.Problem is { } problem ? [problem.Message] : region.Value.Description.Warnings;
        return region.Key == SourceVintage.Whole ? own : own.Select(warning => $"region '{region.Key}': {warning}");
    }
}
