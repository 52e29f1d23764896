namespace EpiFlow.Pipelines.Storage;

/// <summary>Reads a written path as Windows would, so that settings made there mean the same on the server that runs them.</summary>
internal static class PortablePath
{
    /// <summary>Either slash separates folders, and a name that is not there as written stands for its only twin in another case.</summary>
    /// <param name="folder">Where a relative path starts; empty for the working folder.</param>
    /// <param name="written">It need not exist, and may end in a pattern.</param>
    public static string Resolve(string folder, string written) =>
        AsOnDisk(Path.Combine(folder, written.Replace('\\', '/').Replace('/', Path.DirectorySeparatorChar)));

    /// <summary>A path as it is stored, which is the same on every system: from a folder, with forward slashes.</summary>
    public static string From(string folder, string path) => Path.GetRelativePath(folder, path).Replace('\\', '/');

    private static string AsOnDisk(string path)
    {
        if (Path.Exists(path) || Path.GetDirectoryName(path) is not { } parent)
        {
            return path;
        }

        var folder = AsOnDisk(parent);
        var name = Path.GetFileName(path);
        return name.Length == 0 ? folder + Path.DirectorySeparatorChar : Path.Combine(folder, SoleTwin(folder, name) ?? name);
    }

    private static string? SoleTwin(string folder, string name)
    {
        var within = new DirectoryInfo(folder.Length == 0 ? "." : folder);
        var entries = within.Exists ? within.GetFileSystemInfos("*", new EnumerationOptions { IgnoreInaccessible = true }) : [];
        var twins = Array.FindAll(entries, entry => entry.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return twins is [var twin] ? twin.Name : null;
    }
}
