using System.Globalization;
using CsvHelper;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Tables;

/// <summary>Writes a tidy table as CSV: ISO dates, a point for decimals, full precision, and an empty cell for a missing value.</summary>
internal static class TidyCsv
{
    public static void Write(TidyTable table, TextWriter output)
    {
        using var writer = CsvWriter.Create(output, new CsvWriterOptions { NewLine = "\n" }, leaveOpen: true);
        writer.WriteRecord(table.Frame.Columns.Select(column => column.Name).ToArray());
        foreach (var row in table.Frame.Rows)
        {
            writer.WriteRecord(row.Select(
                value => value is DateOnly date ? Figures.Text(date) : Convert.ToString(value, CultureInfo.InvariantCulture)).ToArray());
        }
    }
}
