using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Reads each source into a tidy table.</summary>
internal static class IngestStage
{
    /// <summary>Raised whenever the same files and settings would give other tables or warnings.</summary>
    public const int Version = 3;

    /// <summary>Every file that the sources name, hashed but not read as a table.</summary>
    public static IReadOnlyList<InputFile> Files(DataSettings settings, string folder) =>
        [.. settings.Sources.SelectMany(source => SourceFiles.Of(source, folder)).Distinct()
            .Select(path => SourceFiles.Describe(path, folder))];

    public static IngestResult Run(DataSettings settings, string folder, DateOnly? asOf, CancellationToken cancellation) =>
        new SourceCache(settings, folder, cancellation).AsOf(asOf);
}
