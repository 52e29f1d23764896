using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>A source that has no releases: a population, a list of regions, a contact matrix, or an input such as mobility.</summary>
internal sealed class PlainSource
{
    private readonly SourceSettings _source;
    private readonly List<TidyTable> _tables;
    private readonly InputFile[] _files;
    private readonly Dictionary<string, SourceData>? _regions;

    public PlainSource(SourceSettings source, string folder, CancellationToken cancellation)
    {
        _source = source;
        var paths = SourceFiles.Of(source, folder);
        if (!source.Kind.IsInput() && paths.Count > 1)
        {
            var names = Labels.List(paths.Select(path => PortablePath.From(folder, path)));
            throw new InputException(folder, $"the source '{source.Name}' takes one file, but '{source.File}' matches {names}. Name one.");
        }

        var vintage = source.IsByRegion ? VintageReader.Read(paths[0], source.Kind, source.Options, cancellation)[0] : null;
        _tables = vintage is null ? [.. paths.Select(path => Read(path, source, cancellation))] : [vintage.Description];
        _files = [.. paths.Select(path => SourceFiles.Describe(path, folder))];
        _regions = vintage?.Regions.ToDictionary(region => region.Key, region => DataOf(region.Value));
    }

    public static TidyTable Read(string path, SourceSettings source, CancellationToken cancellation) =>
        VintageReader.ReadNewest(path, source.Kind, source.Options, cancellation);

    /// <summary>Only a model's inputs have dates. They are cut at one, unless they are known ahead.</summary>
    public SourceData AsOf(DateOnly? asOf)
    {
        var last = _source.Covariates is { IsKnownAhead: true } ? null : asOf;
        var table = _source.Kind.IsInput() ? DailyFrames.Join(_tables, last) : _tables[0];
        return new SourceData(_source.Name, SourceSettings.Word(_source.Kind), table, _files)
        {
            LastDate = _source.Kind.IsInput() ? table.Dates().Max(date => (DateOnly?)date) : null,
            Regions = _regions,
        };
    }

    private SourceData DataOf(RegionCounts region)
    {
        var table = region.Counts is null ? region.Description : region.Description.With(region.Counts.Unpack(), _source.Kind);
        return new SourceData(_source.Name, SourceSettings.Word(_source.Kind), table, _files)
        {
            RegionName = region.Name,
            Problem = region.Problem?.Message,
        };
    }
}
