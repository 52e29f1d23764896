using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads any kind of source from any kind of file.</summary>
internal static class SourceReader
{
    /// <exception cref="InputException">The file cannot be read as that kind, or could be read in more than one way.</exception>
    public static TidyTable Read(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation)
    {
        if (kind.IsSeries() && LargeTableReader.TryRead(path, kind, options, cancellation) is { } streamed)
        {
            return streamed;
        }

        var file = new SheetFile(path, cancellation);
        try
        {
            var table = kind switch
            {
                SourceKind.Mobility => new MobilityReader(file, options, cancellation).Read(),
                SourceKind.Covariates => new CovariateReader(file, options).Read(),
                SourceKind.Contacts => ContactReader.Read(file, options),
                SourceKind.Regions => PlaceListReader.Read(path, options, cancellation),
                _ => new CountReader(path, kind, options).Read(file.Sheets(options.Sheet)),
            };
            return file.Garbled is null ? table : table with { Warnings = [file.Garbled, .. table.Warnings] };
        }
        catch (InputException error) when (file.Garbled is not null)
        {
            // A garbled label is likely to be the real cause.
            throw new InputException(error.Position, $"{error.Problem}\n{file.Garbled}")
            {
                TableAbsent = error.TableAbsent,
                LastDateSeen = error.LastDateSeen,
            };
        }
    }
}
