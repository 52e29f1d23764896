using System.Globalization;
using CsvHelper;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Csv;

/// <summary>
/// The published CSV dialect: UTF-8, ISO dates, every digit, and an empty cell for a missing value. Text that a spreadsheet would
/// run as a formula gets an apostrophe in front.
/// </summary>
internal static class CsvFile
{
    private const string DateFormat = "yyyy-MM-dd";
    private const string FormulaStarts = "=@+-\t\r";

    private static readonly CsvWriterOptions Options = new() { NewLine = "\n", Injection = CsvInjection.Escape };

    public static void Write(string path, Table table) => Write(path, [table]);

    /// <summary>Writes tables with the same columns one below another, so that a long file need never be in memory whole.</summary>
    public static void Write(string path, IEnumerable<Table> parts)
    {
        using var writer = Create(path);
        foreach (var (index, table) in parts.Index())
        {
            Append(writer, table, withHeader: index == 0);
        }
    }

    public static CsvWriter Create(string path) => CsvWriter.ToFile(path, Options);

    public static void Append(CsvWriter writer, Table table, bool withHeader)
    {
        if (withHeader)
        {
            WriteRecord(column => column.Name);
        }

        for (var row = 0; row < table.RowCount; row++)
        {
            WriteRecord(column => column.Values[row]);
        }

        void WriteRecord(Func<Column, object?> value)
        {
            foreach (var column in table.Columns)
            {
                WriteField(writer, value(column));
            }

            writer.EndRecord();
        }
    }

    /// <summary>Reads back a file that this class wrote, as one item for each row.</summary>
    public static List<T> Read<T>(string path, Func<Row, T> item)
    {
        using var reader = CsvReader.FromFile(path);
        var items = new List<T>();
        while (reader.Read())
        {
            items.Add(item(new Row(reader)));
        }

        return items;
    }

    public static string Format(DateOnly date) => date.ToString(DateFormat, CultureInfo.InvariantCulture);

    private static void WriteField(CsvWriter writer, object? value)
    {
        if (value is double number)
        {
            writer.WriteField(number, "R", CultureInfo.InvariantCulture);
            return;
        }

        writer.WriteField(value switch
        {
            null => "",
            bool flag => flag ? "true" : "false",
            DateOnly date => Format(date),
            _ => (string)value,
        });
    }

    /// <summary>The row that is being read, by column name.</summary>
    internal readonly struct Row(CsvReader reader)
    {
        public string Text(string column) =>
            reader.GetString(column) is var text && text is ['\'', var next, ..] && FormulaStarts.Contains(next) ? text[1..] : text;

        public double? Number(string column) =>
            Text(column) is { Length: > 0 } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

        public DateOnly Date(string column) => DateOnly.ParseExact(Text(column), DateFormat, CultureInfo.InvariantCulture);
    }
}
