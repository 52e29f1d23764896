namespace EpiFlow.Reports.Files;

internal static class TextFileWriter
{
    /// <summary>
    /// As UTF-8. <c>File.WriteAllText</c> reserves its space first, and so words a full disk unlike every other file that is published.
    /// </summary>
    public static void Write(string path, string text)
    {
        using var writer = new StreamWriter(path);
        writer.Write(text);
    }
}
