using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>One of a source's files: its vintages, or the reason why it has none.</summary>
internal sealed record ReleaseFile(string Path, IReadOnlyList<SourceVintage> Vintages, InputException? Error)
{
    public static ReleaseFile Read(string path, Func<string, IReadOnlyList<SourceVintage>> read)
    {
        try
        {
            // A newest vintage of which nothing can be read is as bad as a damaged file, which may also be the newest.
            var vintages = read(path);
            var error = vintages[^1].Last is null ? vintages[^1].Problem : null;
            if (error is null && vintages.All(vintage => vintage.Last is null))
            {
                error = new InputException(path, "the table has no counts yet.") { TableAbsent = true };
            }

            return new ReleaseFile(path, error is null ? vintages : [], error);
        }
        catch (InputException error)
        {
            return new ReleaseFile(path, [], error);
        }
    }
}
