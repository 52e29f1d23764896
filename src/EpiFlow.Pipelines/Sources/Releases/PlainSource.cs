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

    public PlainSource(SourceSettings source, string folder, CancellationToken cancellation)
    {
        _source = source;
        var paths = SourceFiles.Of(source, folder);
        if (!source.Kind.IsInput() && paths.Count > 1)
        {
            var names = Labels.List(paths.Select(path => PortablePath.From(folder, path)));
            throw new InputException(folder, $"the source '{source.Name}' takes one file, but '{source.File}' matches {names}. Name one.");
        }

        _tables = [.. paths.Select(path => Read(path, source, cancellation))];
        _files = [.. paths.Select(path => SourceFiles.Describe(path, folder))];
    }

    public static TidyTable Read(string path, SourceSettings source, CancellationToken cancellation) =>
        SourceReader.Read(path, source.Kind, source.Options, cancellation);

    /// <summary>Only a model's inputs have dates. They are cut at one, unless they are known ahead.</summary>
    public SourceData AsOf(DateOnly? asOf)
    {
        var last = _source.Covariates is { IsKnownAhead: true } ? null : asOf;
        var table = _source.Kind.IsInput() ? DailyFrames.Join(_tables, last) : _tables[0];
        return new SourceData(_source.Name, SourceSettings.Word(_source.Kind), table, _files)
        {
            LastDate = _source.Kind.IsInput() ? table.Dates().Max(date => (DateOnly?)date) : null,
        };
    }
}
