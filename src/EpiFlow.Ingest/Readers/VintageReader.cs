using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads a file of counts once, for all of its regions and vintages.</summary>
internal static class VintageReader
{
    /// <summary>The file's vintages, oldest first. A file without a column of <c>as_of</c> dates is one vintage.</summary>
    /// <exception cref="InputException">The file cannot be read. A fault in one region's rows is that region's problem instead.</exception>
    public static IReadOnlyList<SourceVintage> Read(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        var request = new SeriesRequest(kind, options);
        if (request.IsLong)
        {
            return ReadTogether(path, [request], cancellation)[0];
        }

        try
        {
            return options.IsByRegion
                ? ReadRegions(path, request, cancellation)
                : [SourceVintage.Of(path, SourceReader.Read(path, kind, options, cancellation))];
        }
        catch (InputException error) when (error is { TableAbsent: true, LastDateSeen: null } && kind != SourceKind.Population)
        {
            var last = LastDate(path, kind, cancellation);
            throw new InputException(error.Position, error.Problem) { TableAbsent = true, LastDateSeen = last };
        }
    }

    /// <summary>The vintages of each of several series in one long table.</summary>
    public static List<IReadOnlyList<SourceVintage>> ReadTogether(
        string path, IReadOnlyList<SeriesRequest> requests, CancellationToken cancellation)
    {
        using var file = RecordFile.Open(path, requests[0].Options, cancellation);
        return LongReader.Read(file, requests, cancellation);
    }

    /// <summary>The vintages of a file that may lack the column of <c>as_of</c> dates that the options name.</summary>
    public static IReadOnlyList<SourceVintage> ReadFinal(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        if (options.Columns.AsOf is not { } asOf)
        {
            return Read(path, kind, options, cancellation);
        }

        var without = options with { Columns = options.Columns with { AsOf = null } };
        using var file = RecordFile.Open(path, without, cancellation);
        return LongReader.Read(file, [new SeriesRequest(kind, Headings.AreOn(file.Sample, [asOf]) ? options : without)], cancellation)[0];
    }

    /// <summary>Any source as one table: its newest vintage, with a column of regions if it is read by region.</summary>
    public static TidyTable ReadNewest(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        if (!kind.HasRegions() || !(options.IsByRegion || new SeriesRequest(kind, options).IsLong))
        {
            return SourceReader.Read(path, kind, options, cancellation);
        }

        var vintages = Read(path, kind, options, cancellation);
        return vintages[^1].Table(kind);
    }

    /// <summary>Text with a column of places and one of dates is streamed. Any other layout must be loaded to be recognised.</summary>
    private static IReadOnlyList<SourceVintage> ReadRegions(string path, SeriesRequest request, CancellationToken cancellation)
    {
        using var file = request.Kind == SourceKind.Population
            ? null
            : RecordFile.OpenLargeText(path, request.Options.Sheet, 0, cancellation);
        return file is not null && LongColumns.TryFind(file.Sample, request.Kind, request.Options) is { HasDittoes: false }
            ? LongReader.Read(file, [request], cancellation)[0]
            : [new RegionReader(path, request.Kind, request.Options, cancellation).Read()];
    }

    /// <summary>The last date in any of a file's tables, which tells an early release from one that has lost the table wanted.</summary>
    private static DateOnly? LastDate(string path, SourceKind kind, CancellationToken cancellation)
    {
        try
        {
            var sheets = SheetFile.Load(path, sheet: null, cancellation);
            return MissingTable.LastDate(sheets.SelectMany(sheet => Layout.On(sheet, kind, new ReadOptions())));
        }
        catch (InputException)
        {
            return null;
        }
    }
}
