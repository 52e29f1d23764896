using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>A pipeline's sources, each read once and only when needed, and then cut at any number of dates from any thread.</summary>
internal sealed class SourceCache(DataSettings settings, string folder, CancellationToken cancellation)
{
    private readonly Lazy<IReadOnlyList<InputFile>> _files = new(() => IngestStage.Files(settings, folder));
    private readonly Dictionary<string, ReleaseFolder> _releases = [];
    private readonly Dictionary<string, (List<TidyTable> Tables, InputFile[] Files)> _others = [];
    private readonly Lock _gate = new();

    public IReadOnlyList<InputFile> Files => _files.Value;

    /// <summary>Every source as it stood on a date; with no date, as it stands.</summary>
    public IngestResult AsOf(DateOnly? asOf)
    {
        lock (_gate)
        {
            // Results are stored under the hashes taken before reading, which those taken after must match.
            var hashed = Files;
            var result = new IngestResult([.. settings.Sources.Select(source => Cut(source, asOf))]) { AsOf = asOf };
            return result.Sources.SelectMany(source => source.Files).Except(hashed).FirstOrDefault() is { } changed
                ? throw new InputException(Path.Combine(folder, changed.Name), "the file changed while it was being read. Run again.")
                : result;
        }
    }

    /// <summary>The releases of a source of counts, oldest first.</summary>
    public IReadOnlyList<Release> Releases(string source)
    {
        lock (_gate)
        {
            return ReleasesOf(settings.Sources.First(each => each.Name == source)).Releases;
        }
    }

    private ReleaseFolder ReleasesOf(SourceSettings source) =>
        _releases.GetValueOrDefault(source.Name) ?? (_releases[source.Name] = new(source, folder, cancellation));

    private SourceData Cut(SourceSettings source, DateOnly? asOf)
    {
        if (SourceSettings.Series.Contains(source.Kind))
        {
            return ReleasesOf(source).AsOf(asOf);
        }

        var (tables, files) = _others.TryGetValue(source.Name, out var read) ? read : _others[source.Name] = Read(source);
        var table = source.Kind.IsInput() ? DailyFrames.Join(tables, source.Covariates is { IsKnownAhead: true } ? null : asOf) : tables[0];
        return new SourceData(source.Name, SourceSettings.Word(source.Kind), table, files)
        {
            LastDate = source.Kind.IsInput() ? table.Dates().Max(date => (DateOnly?)date) : null,
        };
    }

    private (List<TidyTable>, InputFile[]) Read(SourceSettings source)
    {
        var paths = SourceFiles.Of(source, folder);
        if (!source.Kind.IsInput() && paths.Count > 1)
        {
            var names = Labels.List(paths.Select(path => PortablePath.From(folder, path)));
            throw new InputException(folder, $"the source '{source.Name}' takes one file, but '{source.File}' matches {names}. Name one.");
        }

        return (
            [.. paths.Select(path => SourceReader.Read(path, source.Kind, source.Options, cancellation))],
            [.. paths.Select(path => SourceFiles.Describe(path, folder))]);
    }
}
