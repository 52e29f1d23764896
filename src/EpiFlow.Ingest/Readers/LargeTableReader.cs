using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>
/// Reads one series from a large long table without loading the file. If the settings keep few rows, those go to the general reader.
/// If they keep many, the streaming reader takes them. Whatever neither can vouch for is left to the general reader to load.
/// </summary>
internal static class LargeTableReader
{
    /// <summary>Smaller text is loaded in a second or two.</summary>
    public const int MinBytes = 2 << 20;

    /// <summary>Null where the file is small, is not a plain long table, or needs the general reader and is not too large for it.</summary>
    public static TidyTable? TryRead(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        // The periods in which a series is absent, and so zero, are known only from the rows that would be passed over.
        using var file = options.AbsentIsZero ? null : RecordFile.OpenLargeText(path, options.Sheet, MinBytes, cancellation);
        if (file is null || LongColumns.TryFind(file.Sample, kind, options) is not { HasDittoes: false } columns)
        {
            return null;
        }

        var selection = new RowSelection(columns, options);
        if (selection.TryRead(file, cancellation) is { } few)
        {
            return selection.IsEmpty && file.CanBeLoaded ? null : ReadFew(few, selection, file, kind, options);
        }

        try
        {
            return ReadMany(file, columns, kind, options, cancellation);
        }
        catch (InputException error) when (file.CanBeLoaded && !error.IsPastLimit)
        {
            return null;
        }
    }

    private static TidyTable ReadFew(Sheet sheet, RowSelection selection, RecordFile file, SourceKind kind, ReadOptions options)
    {
        var table = selection.IsEmpty ? throw selection.NothingKept() : new CountReader(sheet.Path, kind, options).Read([sheet]);
        string?[] warnings = [file.Garbled, .. table.Warnings, selection.Truncation];
        return table with { Warnings = [.. warnings.OfType<string>()] };
    }

    private static TidyTable? ReadMany(
        RecordFile file, LongColumns columns, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        // Only the general reader weighs a title or a label against the cause, the basis and the kind that were asked for.
        var hasDescription = columns.Header.Title.Length > 0 || options.Table is not null || kind == SourceKind.CareHomes
            || (kind.IsOfDeaths() && columns.Header.Fields.Any(field => Vocabulary.Dimension.IsMatch(field.Key)));
        if (hasDescription && file.CanBeLoaded)
        {
            return null;
        }

        var request = new SeriesRequest(kind, options) { MaxCounts = options.Sum.Count == 0 ? Limits.Counts : Limits.LongRows };
        var vintage = LongReader.Read(file, [request], cancellation)[0][0];
        var table = vintage.Table(kind);
        var counts = vintage.Regions[SourceVintage.Whole].Counts!;
        var position = file.Sample.Position;
        if (Array.Exists(counts.Values, value => value < 0))
        {
            throw new InputException(
                position,
                $"a count is negative, which cannot be. Correct it, or name it with {ReadOptions.Name("missing")} if it is a mark.");
        }

        var warnings = table.Warnings.ToList();
        if (Array.Exists(counts.Values, double.IsNaN))
        {
            new CountChecks(position, new ReadLog(warnings)).WarnOfMissing(counts.Unpack());
        }

        return table with { Warnings = warnings };
    }
}
