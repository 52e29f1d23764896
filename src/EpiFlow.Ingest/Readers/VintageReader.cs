using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads a file of counts once, for all of its regions and vintages.</summary>
internal static class VintageReader
{
    /// <summary>The file's vintages, oldest first. A file without a column of <c>as_of</c> dates is one vintage.</summary>
    /// <exception cref="InputException">The file cannot be read. A fault in one region's rows is that region's problem instead.</exception>
    public static IReadOnlyList<Vintage> Read(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        var request = new SeriesRequest(kind, options);
        return request.IsLong
            ? ReadTogether(path, [request], cancellation)[0]
            : [Vintage.Of(path, SourceReader.Read(path, kind, options, cancellation))];
    }

    /// <summary>The vintages of each of several series in one long table.</summary>
    public static List<IReadOnlyList<Vintage>> ReadTogether(string path, IReadOnlyList<SeriesRequest> requests, CancellationToken cancellation)
    {
        var options = requests[0].Options;
        var required = LongColumns.Required(options);
        using var file = RecordFile.Open(path, options.Sheet, sheet => Headings.AreOn(sheet, required), cancellation);
        return LongReader.Read(file, requests, cancellation);
    }

    /// <summary>The same, for a file that may lack the column of <c>as_of</c> dates that the options name.</summary>
    public static IReadOnlyList<Vintage> ReadFinal(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        if (options.Columns.AsOf is not { } asOf)
        {
            return Read(path, kind, options, cancellation);
        }

        var without = options with { Columns = options.Columns with { AsOf = null } };
        using var file = RecordFile.Open(path, options.Sheet, sheet => Headings.AreOn(sheet, LongColumns.Required(without)), cancellation);
        return LongReader.Read(file, kind, Headings.AreOn(file.Sample, [asOf]) ? options : without, cancellation);
    }
}
