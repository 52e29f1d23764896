using System.Collections.Concurrent;
using EpiFlow.Ingest;
using EpiFlow.Ingest.LongTables;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Reads a source's files. Sources that take different rows of one long table share a single pass through it.</summary>
internal sealed class SharedFileReader(IReadOnlyList<SourceSettings> sources, CancellationToken cancellation)
{
    private readonly ConcurrentDictionary<(string Source, string Path), IReadOnlyList<SourceVintage>> _readAhead = [];

    public ReleaseFile Read(SourceSettings source, string path) => ReleaseFile.Read(path, _ =>
    {
        if (!_readAhead.ContainsKey((source.Name, path)))
        {
            ReadAhead([.. sources.Where(other => Shares(source, other))], path);
        }

        return _readAhead.TryRemove((source.Name, path), out var vintages)
            ? vintages
            : VintageReader.Read(path, source.Kind, source.Options, cancellation);
    });

    private static SeriesRequest RequestOf(SourceSettings source) => new(source.Kind, source.Options);

    private static bool Shares(SourceSettings source, SourceSettings other) =>
        RequestOf(source).IsLong && RequestOf(other).IsLong
        && other.File == source.File && other.Options.Sheet == source.Options.Sheet;

    private void ReadAhead(List<SourceSettings> sharing, string path)
    {
        if (sharing.Count < 2)
        {
            return;
        }

        try
        {
            foreach (var (source, vintages) in sharing.Zip(VintageReader.ReadTogether(path, sharing.ConvertAll(RequestOf), cancellation)))
            {
                _readAhead[(source.Name, path)] = vintages;
            }
        }
        catch (InputException)
        {
            // Each source then reads the file alone, so that the fault is reported only for the one that has it.
        }
    }
}
