namespace EpiFlow.Tests.Support;

/// <summary>Finds files in the clone, and the real data and reference values that may lie beside it.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string File(string relativePath) => Path.GetFullPath(Path.Combine(Root, relativePath));

    /// <summary>A path under <c>../shared</c>. Skips the calling test where that folder is absent.</summary>
    public static string Shared(string relativePath)
    {
        var shared = File("../shared");
        Assert.SkipUnless(Directory.Exists(shared), "Needs the real data and reference values in ../shared.");
        return Path.GetFullPath(Path.Combine(shared, relativePath));
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!System.IO.File.Exists(Path.Combine(folder.FullName, "EpiFlow.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside a clone of EpiFlow.");
        }

        return folder.FullName;
    }
}
