using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Tests;

/// <summary>Reads a file, some text or some bytes as the command would.</summary>
internal static class Reading
{
    public static TidyTable File(string path, SourceKind kind = SourceKind.Deaths, ReadOptions? options = null) =>
        SourceReader.Read(path, kind, options ?? new(), TestContext.Current.CancellationToken);

    public static TidyTable Bytes(byte[] bytes, SourceKind kind = SourceKind.Deaths, ReadOptions? options = null)
    {
        using var folder = new TemporaryFolder();
        System.IO.File.WriteAllBytes(folder.File("data"), bytes);
        return File(folder.File("data"), kind, options);
    }

    public static TidyTable Text(string text, SourceKind kind = SourceKind.Deaths, ReadOptions? options = null) =>
        Bytes(System.Text.Encoding.UTF8.GetBytes(text), kind, options);

    public static TidyTable Counts(string text, ReadOptions? options = null) => Text(text, SourceKind.Counts, options);

    /// <summary>Asserts that one of the table's warnings has these words.</summary>
    public static TidyTable Warns(this TidyTable table, string words)
    {
        Assert.Contains(table.Warnings, warning => warning.Contains(words, StringComparison.Ordinal));
        return table;
    }

    public static string Refusal(string text, SourceKind kind = SourceKind.Deaths, ReadOptions? options = null) =>
        Assert.Throws<InputException>(() => Text(text, kind, options)).Message;

    public static string Csv(this TidyTable table)
    {
        using var text = new StringWriter();
        TidyCsv.Write(table, text);
        return text.ToString();
    }

    /// <summary>The table's rows without its header, with a space between them.</summary>
    public static string Rows(this TidyTable table) =>
        string.Join(' ', table.Csv().Split('\n', StringSplitOptions.RemoveEmptyEntries).Skip(1));
}
