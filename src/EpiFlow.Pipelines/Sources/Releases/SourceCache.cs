using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>A pipeline's sources, each read once and only when needed, and then cut at any number of dates from any thread.</summary>
internal sealed class SourceCache(DataSettings settings, string folder, CancellationToken cancellation)
{
    private readonly Lazy<IReadOnlyList<InputFile>> _files = new(() => IngestStage.Files(settings, folder));
    private readonly Dictionary<string, ReleaseFolder> _releases = [];
    private readonly Dictionary<string, PlainSource> _others = [];
    private readonly SharedFileReader _reader = new(settings.Sources, cancellation);
    private readonly Lock _gate = new();

    /// <summary>How many files of a folder of releases are read at once.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public IReadOnlyList<InputFile> Files => _files.Value;

    /// <summary>The source of the first series, whose releases say what was known when.</summary>
    private SourceSettings? FirstSeries => settings.Observations is [var first, ..]
        ? Named(first.Source)
        : settings.Sources.FirstOrDefault(source => SourceSettings.Series.Contains(source.Kind));

    /// <summary>
    /// Every source as it stood on a date; with no date, as it stands. No vintage is one that was issued after the first series' was.
    /// </summary>
    public IngestResult AsOf(DateOnly? asOf) => Cut(asOf, issuedBy: null);

    /// <summary>Every source as it stood when this release of the first series was issued.</summary>
    public IngestResult AsIssued(Release release) => Cut(release.LastDate, release.Issued);

    /// <summary>The releases of a source of counts, oldest first.</summary>
    public IReadOnlyList<Release> Releases(string source) => ReleasesOf(Named(source)).Releases;

    /// <summary>A file of final counts, read as a source's own files are. If it has vintages, the newest is taken.</summary>
    public SourceData Outcomes(string sourceName, string path)
    {
        var source = Named(sourceName);
        var file = ReleaseFile.Read(path, _ => VintageReader.ReadFinal(path, source.Kind, source.Options, cancellation));
        return new ReleaseFolder(source, Path.GetDirectoryName(Path.GetFullPath(path))!, [file]).AsOf(null);
    }

    private SourceSettings Named(string name) => settings.Sources.First(source => source.Name == name);

    private IngestResult Cut(DateOnly? asOf, DateOnly? issuedBy)
    {
        // Results are stored under the hashes taken before reading, which those taken after must match.
        var hashed = Files;
        var first = FirstSeries is { } series ? ReleasesOf(series).AsOf(asOf, issuedBy) : null;
        var knownBy = asOf is null ? null : first?.Issued;
        var sources = settings.Sources.Select(source => source.Name == first?.Name ? first : Cut(source, asOf, knownBy));
        var result = new IngestResult([.. sources]) { AsOf = asOf };
        return result.Sources.SelectMany(source => source.Files).Except(hashed).FirstOrDefault() is { } changed
            ? throw new InputException(Path.Combine(folder, changed.Name), "the file changed while it was being read. Run again.")
            : result;
    }

    private SourceData Cut(SourceSettings source, DateOnly? asOf, DateOnly? issuedBy)
    {
        if (SourceSettings.Series.Contains(source.Kind))
        {
            return ReleasesOf(source).AsOf(asOf, issuedBy);
        }

        lock (_gate)
        {
            var read = _others.GetValueOrDefault(source.Name) ?? (_others[source.Name] = new PlainSource(source, folder, cancellation));
            return read.AsOf(asOf);
        }
    }

    private ReleaseFolder ReleasesOf(SourceSettings source)
    {
        lock (_gate)
        {
            return _releases.GetValueOrDefault(source.Name) ?? (_releases[source.Name] = Read(source));
        }
    }

    private ReleaseFolder Read(SourceSettings source)
    {
        var files = SourceFiles.Of(source, folder).AsParallel().AsOrdered().WithCancellation(cancellation)
            .WithDegreeOfParallelism(Math.Clamp(Threads, 1, Environment.ProcessorCount))
            .Select(path => _reader.Read(source, path));
        return new ReleaseFolder(source, folder, [.. files]);
    }
}
