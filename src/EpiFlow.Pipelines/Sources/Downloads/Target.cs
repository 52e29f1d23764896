using System.IO.Enumeration;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Where a source's files lie in the input folder, and how a new one takes its place without destroying another.</summary>
/// <param name="Folder">The folder that holds them.</param>
/// <param name="Pattern">The one file's name, or a wildcard pattern for releases.</param>
internal sealed record Target(string Folder, string Pattern)
{
    /// <summary>Holds the files that were replaced, where no run reads them.</summary>
    public string Superseded => Path.Combine(Folder, "superseded");

    public bool HoldsMany => Pattern.AsSpan().ContainsAny('*', '?');

    public static Target Of(SourceSettings source, string input)
    {
        var path = Path.GetFullPath(SourceFiles.PathOf(source, input));
        var named = new Target(Path.GetDirectoryName(path) ?? path, Path.GetFileName(path));
        var isFolder = Directory.Exists(path) || named.Pattern.Length == 0
            || (source.Download is { IsMany: true } && !named.HoldsMany && !Path.HasExtension(path));
        return isFolder ? new(Path.TrimEndingDirectorySeparator(path), "*") : named;
    }

    /// <summary>Whether the source would read a file of this name.</summary>
    public bool Takes(string name) => FileSystemName.MatchesSimpleExpression(Pattern, name) && (!HoldsMany || SourceFiles.IsData(name));

    /// <summary>A name that fits the pattern: <c>deaths.csv</c> for <c>deaths*.csv</c>, and this name's stem for a leading star.</summary>
    public string NameFor(string name)
    {
        var stem = Pattern.StartsWith('*') ? Path.GetFileNameWithoutExtension(name) : "";
        var extension = Pattern.EndsWith(".*", StringComparison.Ordinal) ? "csv" : "";
        return stem + Pattern.Replace("*", "", StringComparison.Ordinal).Replace('?', '_') + extension;
    }

    /// <summary>The files that the source reads now.</summary>
    public IEnumerable<string> Paths() =>
        Directory.Exists(Folder) ? Directory.GetFiles(Folder).Where(path => Takes(Path.GetFileName(path))) : [];

    /// <summary>A file that is there in another letter case is the same file, as it would be on Windows.</summary>
    public string PathOf(string name) => Path.Combine(Folder, name) is var exact && File.Exists(exact)
        ? exact
        : Paths().FirstOrDefault(path => Path.GetFileName(path).Equals(name, StringComparison.OrdinalIgnoreCase)) ?? exact;

    /// <summary>The name with a mark, placed so that the source still reads it; null if its pattern allows none.</summary>
    public string? Marked(string name, string mark) => new[] { FileNames.Marked(name, mark), $"{mark}.{name}" }.FirstOrDefault(Takes);

    /// <summary>Copies a file that is about to be replaced, so that a crash at any moment leaves the source readable.</summary>
    /// <param name="earlierRelease">Its last day, if it is a release in its own right, which then stays among the others.</param>
    /// <returns>The copy's path.</returns>
    public string Keep(string path, string hash, DateOnly? earlierRelease)
    {
        var name = Path.GetFileName(path);
        var dated = earlierRelease is { } last ? Marked(name, Figures.Text(last)) : null;
        var copy = dated is not null && !File.Exists(PathOf(dated))
            ? PathOf(dated)
            : Path.Combine(Superseded, FileNames.Marked(name, hash[..12]));
        AtomicFile.Copy(path, copy);
        return copy;
    }
}
