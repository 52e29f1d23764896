using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Workbooks;

/// <summary>Sizes a sheet's columns, in pixels, from what its tables will show.</summary>
internal static class ColumnWidths
{
    public const double Padding = 24;

    private const double NarrowestColumn = 36;
    private const double NarrowestProse = 240;
    private const double WidestColumn = 620;

    /// <summary>The widths at which tables, one below another, show every number and break no heading into more than two lines.</summary>
    public static List<double> Of(IEnumerable<Table> tables)
    {
        var wanted = tables.SelectMany(table => table.Columns.Select((column, position) => new { column, position }))
            .GroupBy(entry => entry.position, entry => entry.column)
            .Select(columns => Math.Max(NarrowestColumn, columns.Max(ContentWidth)))
            .ToList();

        // Only text is ever this wide, and it wraps, so it gives way until the page is wide enough.
        var widest = WidestColumn;
        while (widest > NarrowestProse && wanted.Sum(width => Padding + Math.Min(width, widest)) > PageWriter.PageWidth)
        {
            widest -= 20;
        }

        return wanted.ConvertAll(width => Math.Ceiling(Padding + Math.Min(width, widest)));
    }

    /// <summary>The narrowest that two lines can hold it, over every place where it could break.</summary>
    private static double HeadingWidth(string heading) => Enumerable.Range(0, heading.Length)
        .Where(index => heading[index] == ' ')
        .Append(heading.Length)
        .Min(index => Math.Max(TextMetrics.Width(heading[..index], bold: true), TextMetrics.Width(heading[index..], bold: true)));

    private static double ContentWidth(Column column)
    {
        var needed = Math.Max(HeadingWidth(column.Name), column.Values.Max(value => TextMetrics.Width(column.Shown(value))));

        // A heading that just fits on one line would use the padding and run into its neighbour.
        var oneLine = TextMetrics.Width(column.Name, bold: true);
        return oneLine < needed + (1.5 * Padding) ? Math.Max(needed, oneLine) : needed;
    }
}
