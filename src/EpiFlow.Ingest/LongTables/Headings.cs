using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Finds the row of headings among a table's first rows.</summary>
internal static class Headings
{
    /// <summary>A title and its notes take no more rows than this.</summary>
    private const int MaxRowsAbove = 50;

    public static bool AreOn(Sheet sheet, IReadOnlyList<string> required) =>
        sheet.Rows.Take(MaxRowsAbove).Any(row => Matches(row, required) == required.Count);

    /// <summary>The table under the first row that has these headings; with none given, under the first row of several cells.</summary>
    public static Panel Find(Sheet sample, IReadOnlyList<string> required)
    {
        if (sample.Rows.Count == 0)
        {
            throw new InputException(sample.Position, "the file has no rows. Save or download it again.");
        }

        var rows = sample.Rows.Take(MaxRowsAbove).Index();
        var header = rows.MaxBy(row => (2 * Matches(row.Item, required)) + (row.Item.Filled().Count() > 1 ? 1 : 0)).Index;
        var headings = sample.Rows[header];
        if (required.FirstOrDefault(name => Matches(headings, [name]) == 0) is { } absent)
        {
            var found = Labels.List(headings.Select(cell => cell.Text), absent);
            throw new InputException(sample.Position, $"there is no column '{absent}'. The headings are {found}.");
        }

        if (required.FirstOrDefault(name => headings.Count(cell => Labels.Same(cell.Text, name)) > 1) is { } repeated)
        {
            throw new InputException(sample.Position, $"two columns have the heading '{repeated}'. Rename one.");
        }

        var below = sample.Rows.Skip(header + 1).ToList();
        if (below.Count == 0)
        {
            throw new InputException(sample.Position, "the table has headings but no rows.") { TableAbsent = true };
        }

        var fields = headings.Select(heading => new Field(heading, "", [.. below.Select(row => row.At(heading.Column))]));
        return new Panel(sample, Panel.TitleAbove(sample, header), [.. fields]);
    }

    private static int Matches(Cell[] row, IReadOnlyList<string> required) =>
        required.Count(name => row.Any(cell => Labels.Same(cell.Text, name)));
}
