using System.Reflection;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The pipelines, samples and settings inside the tool, by their paths in a working folder.</summary>
internal static class ShippedFiles
{
    private static readonly Assembly Tool = typeof(ShippedFiles).Assembly;

    // A build on Windows names resources with its own separator.
    private static readonly Dictionary<string, string> Resources =
        Tool.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static IReadOnlyList<string> Under(string prefix) =>
        [.. Resources.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal)];

    /// <summary>The file that a path means, with either slash and in any letter case; null if there is none.</summary>
    public static string? Find(string written) =>
        Resources.Keys.FirstOrDefault(path => path.Equals(written.Replace('\\', '/'), StringComparison.OrdinalIgnoreCase));

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(Open(path));
        return reader.ReadToEnd();
    }

    /// <summary>Leaves alone a copy that is right already, which Windows could not replace while it is open in Excel.</summary>
    public static void Copy(string path, string destination)
    {
        using var source = Open(path);
        if (!File.Exists(destination) || FileHashes.Of(destination) != FileHashes.Of(source))
        {
            source.Position = 0;
            AtomicFile.Write(destination, source.CopyTo);
        }
    }

    private static Stream Open(string path) => Tool.GetManifestResourceStream(Resources[path])!;
}
