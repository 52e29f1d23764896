using EpiFlow.Ingest;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Data.Settings;

namespace EpiFlow.Pipelines.Data.Ingesting;

/// <summary>Reads each source into a tidy table.</summary>
internal static class IngestStage
{
    /// <summary>Raised whenever the same files and settings would give another result.</summary>
    public const int Version = 1;

    /// <summary>Every file that the sources name, hashed but not read as a table.</summary>
    public static IReadOnlyList<InputFile> Files(DataSettings settings, string folder) =>
        [.. settings.Sources.SelectMany(source => SourceFiles.Of(source, folder)).Distinct()
            .Select(path => SourceFiles.Describe(path, folder))];

    public static IngestResult Run(DataSettings settings, string folder, DateOnly? asOf, CancellationToken cancellation) =>
        new([.. settings.Sources.Select(source => Read(source, folder, asOf, cancellation))]) { AsOf = asOf };

    /// <summary>The releases of the first series' source, oldest first.</summary>
    public static IReadOnlyList<Release> Releases(DataSettings settings, string folder, CancellationToken cancellation) =>
        new ReleaseFolder(settings.Sources.First(source => source.Name == settings.Observations[0].Source), folder, cancellation).Releases;

    private static SourceData Read(SourceSettings source, string folder, DateOnly? asOf, CancellationToken cancellation)
    {
        if (SourceSettings.Series.Contains(source.Kind))
        {
            return new ReleaseFolder(source, folder, cancellation).AsOf(asOf);
        }

        var paths = SourceFiles.Of(source, folder);
        if (source.Kind != SourceKind.Mobility && paths.Count > 1)
        {
            var names = Labels.List(paths.Select(path => SourceFiles.Name(path, folder)));
            throw new InputException(folder, $"the source '{source.Name}' takes one file, but '{source.File}' matches {names}. Name one.");
        }

        var tables = paths.Select(path => SourceReader.Read(path, source.Kind, source.Options, cancellation)).ToList();
        var table = source.Kind == SourceKind.Mobility ? DailyFrames.Join(tables, asOf) : tables[0];
        return new SourceData(
            source.Name, SourceSettings.Word(source.Kind), table, [.. paths.Select(path => SourceFiles.Describe(path, folder))])
        {
            LastDate = source.Kind == SourceKind.Mobility ? table.Dates().Max(date => (DateOnly?)date) : null,
        };
    }
}
