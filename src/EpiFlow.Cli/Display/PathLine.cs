namespace EpiFlow.Cli.Display;

/// <summary>Says where a result is, by a full path that a terminal can open.</summary>
internal static class PathLine
{
    public static void WritePath(this TextWriter output, string label, params string[] parts) =>
        output.WriteLine($"{label}: {Path.GetFullPath(Path.Combine(parts))}");
}
