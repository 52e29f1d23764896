using System.Text.Json;
using CsvHelper;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>One answer of a web API: some rows of a table, and what it says of the rest.</summary>
/// <param name="Rows">Each row's values by heading. A JSON row may leave out its empty values.</param>
internal sealed record TablePage(IReadOnlyList<KeyValuePair<string, string>[]> Rows)
{
    /// <summary>The address of the next page.</summary>
    public string? Next { get; init; }

    /// <summary>The number of rows in the whole table.</summary>
    public long? Count { get; init; }

    /// <summary>Whether a file starts as a JSON object or a list of them does.</summary>
    public static bool IsJson(string path)
    {
        using var text = new StreamReader(path);
        var start = new char[256];
        var marks = start.Take(text.ReadBlock(start)).Where(letter => !char.IsWhiteSpace(letter)).Take(2).ToArray();
        return marks is ['{', '"' or '}'] or ['[', '{' or ']'];
    }

    /// <summary>A list of rows, or an object with them under <c>results</c> as the Django REST framework writes it.</summary>
    public static TablePage FromJson(string path)
    {
        try
        {
            using var stream = File.OpenRead(path);
            using var document = JsonDocument.Parse(stream);
            var root = document.RootElement;
            var rows = root.ValueKind == JsonValueKind.Array ? root : Member(root, "results", JsonValueKind.Array);
            if (rows is null || rows.Value.EnumerateArray().Any(row => row.ValueKind != JsonValueKind.Object))
            {
                throw Unreadable("it is JSON, but has neither a list of rows nor one under 'results'");
            }

            return new TablePage([.. rows.Value.EnumerateArray().Select(Row)])
            {
                Next = Member(root, "next", JsonValueKind.String)?.GetString() is { Length: > 0 } next ? next : null,
                Count = Member(root, "count", JsonValueKind.Number) is { } number && number.TryGetInt64(out var count) ? count : null,
            };
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw Unreadable("its JSON is damaged or cut short");
        }
    }

    public static TablePage FromCsv(string path)
    {
        try
        {
            using var reader = CsvReader.Create(new StreamReader(path), new CsvReaderOptions { HasHeader = false, PoolStrings = true });
            var headings = reader.Read() ? Fields(reader) : [];
            if (headings is [] or [['<', ..], ..])
            {
                throw Unreadable("it is not a page of the table, and may be an error page");
            }

            var rows = new List<KeyValuePair<string, string>[]>();
            while (reader.Read())
            {
                rows.Add(reader.FieldCount == headings.Length
                    ? [.. headings.Zip(Fields(reader), KeyValuePair.Create)]
                    : throw Unreadable("a row of it has too few or too many values"));
            }

            return new TablePage(rows);
        }
        catch (CsvFormatException)
        {
            throw Unreadable("its CSV is damaged or cut short");
        }
    }

    private static string[] Fields(CsvReader reader) => [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetString)];

    private static DownloadException Unreadable(string problem) =>
        new($"{problem}. Check the address in a browser.") { IsTransient = true };

    private static JsonElement? Member(JsonElement root, string name, JsonValueKind kind) =>
        root.ValueKind == JsonValueKind.Object && root.TryGetProperty(name, out var member) && member.ValueKind == kind ? member : null;

    private static KeyValuePair<string, string>[] Row(JsonElement row) =>
        [.. row.EnumerateObject().Select(cell => KeyValuePair.Create(cell.Name, Text(cell.Value)))];

    /// <summary>A number keeps the digits that the publisher wrote.</summary>
    private static string Text(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Null => "",
        _ => value.GetRawText(),
    };
}
