using System.IO.Enumeration;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Finds a source's files, by a name, a pattern or a folder, in the same way on every system.</summary>
internal static class SourceFiles
{
    public static IReadOnlyList<string> Of(SourceSettings source, string folder)
    {
        var path = PathOf(source, folder);
        if (File.Exists(path))
        {
            return [path];
        }

        var (parent, pattern) = Directory.Exists(path) ? (path, "*") : (Path.GetDirectoryName(path) ?? folder, Path.GetFileName(path));
        var names = Names(parent);
        var found = names.FindAll(name => FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: true));
        var seen = File.Exists(folder) ? $"{folder} is a file; --input takes the folder that holds it."
            : !Directory.Exists(parent) ? $"The folder {parent} does not exist; --input names another."
            : names.Count == 0 ? "The folder is empty."
            : $"The folder has {Labels.List(names, pattern)}.";
        var fetch = source.Download is null ? "" : $" Download it with '{source.FetchCommand}'.";
        return found.Count > 0
            ? found.ConvertAll(name => Path.Combine(parent, name))
            : throw new InputException(path, $"there is no such file, which the source '{source.Name}' needs.{fetch} {seen}");
    }

    public static string PathOf(SourceSettings source, string folder) => PortablePath.Resolve(folder, source.File);

    public static InputFile Describe(string path, string folder)
    {
        using var stream = InputFiles.Open(path, Limits.StreamedBytes);
        return new InputFile(PortablePath.From(folder, path), FileHashes.Of(stream), stream.Length);
    }

    /// <summary>Leaves out the lock files of Excel and LibreOffice, hidden files and unfinished downloads.</summary>
    public static bool IsData(string name) => name is not (['~', '$', ..] or ['.', ..])
        && Path.GetExtension(name).ToUpperInvariant()
            is not (".TMP" or ".PART" or ".CRDOWNLOAD" or ".UNFINISHED" or ".MD" or ".INI" or ".DB");

    private static List<string> Names(string folder)
    {
        try
        {
            return Directory.Exists(folder)
                ? [.. new DirectoryInfo(folder).EnumerateFiles().Select(file => file.Name).Where(IsData).Order(StringComparer.Ordinal)]
                : [];
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            throw new InputException(folder, $"the folder cannot be read. {error.Message}");
        }
    }
}
