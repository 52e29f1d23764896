using System.Security.Cryptography;

namespace EpiFlow.Pipelines.Storage;

/// <summary>The SHA-256 of files, in lower-case hexadecimal, by which published files are known to be as they were written.</summary>
internal static class FileHashes
{
    public static string Of(Stream content) => Convert.ToHexStringLower(SHA256.HashData(content));

    public static string Of(string path)
    {
        using var stream = BusyFiles.OpenRead(path);
        return Of(stream);
    }

    /// <summary>Each file's, by its path from the folder.</summary>
    public static SortedDictionary<string, string> Under(string folder) => new(
        Directory.GetFiles(folder, "*", SearchOption.AllDirectories).ToDictionary(path => PortablePath.From(folder, path), Of),
        StringComparer.Ordinal);

    /// <summary>Whether the folder has each of these files unaltered. It may have others, such as Excel's lock file.</summary>
    public static bool Match(string folder, IReadOnlyDictionary<string, string> hashes) =>
        hashes.All(file => Path.Combine(folder, file.Key) is var path && File.Exists(path) && Of(path) == file.Value);
}
