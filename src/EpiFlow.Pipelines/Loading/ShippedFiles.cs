using System.Reflection;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Loading;

/// <summary>The pipelines, samples and settings inside the tool, by their paths in a working folder.</summary>
internal static class ShippedFiles
{
    private static readonly Assembly Tool = typeof(ShippedFiles).Assembly;

    // A build on Windows names resources with its own separator.
    private static readonly Dictionary<string, string> Resources =
        Tool.GetManifestResourceNames().ToDictionary(name => name.Replace('\\', '/'));

    public static IReadOnlyList<string> Under(string prefix) =>
        [.. Resources.Keys.Where(path => path.StartsWith(prefix, StringComparison.Ordinal)).Order(StringComparer.Ordinal)];

    public static string ReadText(string path)
    {
        using var reader = new StreamReader(Open(path));
        return reader.ReadToEnd();
    }

    public static void Copy(string path, string destination)
    {
        using var source = Open(path);
        AtomicFile.Write(destination, source.CopyTo);
    }

    private static Stream Open(string path) => Tool.GetManifestResourceStream(Resources[path])!;
}
