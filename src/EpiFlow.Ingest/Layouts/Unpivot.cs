using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>
/// Turns a table with a column for each period into a long one, with an entry for each row and period. Its columns of labels can
/// then be filtered, summed and chosen among like those of any long table.
/// </summary>
internal static class Unpivot
{
    /// <param name="sheet">Where the table is.</param>
    /// <param name="title">The lines above it.</param>
    /// <param name="labels">Its columns of labels, each with a cell for every row.</param>
    /// <param name="period">The heading to give the periods, such as "date" or "year".</param>
    /// <param name="columns">Its columns of numbers, each headed by its period.</param>
    /// <param name="options">Rows that these settings rule out are not unpivoted, since a wide file would make millions of entries.</param>
    public static Panel Of(
        Sheet sheet, string title, IReadOnlyList<Field> labels, string period, IReadOnlyList<Field> columns, ReadOptions options)
    {
        var rows = WantedRows(labels, options);
        if ((long)rows.Count * columns.Count * (labels.Count + 2) > Limits.Cells)
        {
            throw new InputException(sheet.Position, $"the table has {rows.Count} rows of {columns.Count} periods, which is too many to "
                + $"read together. Choose some with {ReadOptions.Name("region")} or 'filters' (--filter).");
        }

        var corner = columns[0].Heading with { IsTyped = false };
        var periods = rows.SelectMany(_ => columns, (_, column) => column.Heading);
        var values = rows.SelectMany(_ => columns, (row, column) => column.Cells[row]);
        return new Panel(sheet, title,
        [
            .. labels.Select(label => label.With(rows.SelectMany(row => Enumerable.Repeat(label.Cells[row], columns.Count)))),
            new Field(corner with { Text = period }, "", [.. periods]),
            new Field(corner with { Text = "value" }, "", [.. values]),
        ]);
    }

    /// <summary>A table with a row for each week number and a column for each year as a long one; null for any other table.</summary>
    public static Panel? YearsAcross(Panel panel, ReadOptions options)
    {
        var years = panel.Fields.Where(field => TimeRoles.Year(field.Heading) is not null && field.IsNumeric).ToList();
        if (years.Count < 2 || options.Columns.Value.Count > 0 || options.Year is not null)
        {
            return null;
        }

        return TimeAxis.Of(panel, options.Columns) is { HasDates: false, Role: TimeRole.Week, Year: null } time
            ? Of(panel.Sheet, panel.Title, [.. panel.Fields.Where(IsLabel)], "year", years, options) with { Fault = panel.Fault }
            : null;

        bool IsLabel(Field field) => field == time.Main || (!field.IsNumeric && field.Cells.Any(cell => !NumberText.IsMissing(cell)));
    }

    /// <summary>A setting that no row meets keeps them all, so that the error can list what the file does have.</summary>
    private static List<int> WantedRows(IReadOnlyList<Field> labels, ReadOptions options)
    {
        var rows = Enumerable.Range(0, labels[0].Cells.Length).ToList();
        foreach (var (heading, value) in options.Filters)
        {
            var filtered = labels.Where(label => label.Key == Labels.Key(heading));
            Narrow(row => filtered.Any(label => Labels.Same(label.Cells[row].Text, value)));
        }

        if (options.Region is { } region)
        {
            Narrow(row => RegionMatch.Among([.. labels.Select(label => label.Cells[row].Text)], region));
        }

        return rows;

        void Narrow(Predicate<int> isWanted) => rows = rows.FindAll(isWanted) is { Count: > 0 } wanted ? wanted : rows;
    }
}
