using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads any kind of source from any kind of file.</summary>
internal static class SourceReader
{
    /// <exception cref="InputException">The file cannot be read as that kind, or could be read in more than one way.</exception>
    public static TidyTable Read(string path, SourceKind kind, ReadOptions options, CancellationToken cancellation) => kind switch
    {
        SourceKind.Mobility => new MobilityReader(path, options, cancellation).Read(),
        SourceKind.Contacts => ContactReader.Read(path, options, cancellation),
        _ => new CountReader(path, kind, options).Read(SheetFile.Load(path, options.Sheet, cancellation)),
    };
}
