using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Words the error for a count that is given twice, with the setting that would tell the two rows apart.</summary>
internal sealed class RepeatedRows(RecordFile file, LongColumns columns)
{
    /// <summary>Finding it takes another pass through the file, so the first repeat's remedy serves for all.</summary>
    private string? _remedy;

    public Sheet Sheet => columns.Sheet;

    public InputException Error(Cell period, int earlierLine)
    {
        _remedy ??= Remedy(earlierLine, period.Row);
        return Sheet.Error(period, $"the count for {period.Quoted} is given twice, here and on line {earlierLine}. {_remedy}.");
    }

    private string Remedy(int firstLine, int secondLine)
    {
        var pair = new List<Cell[]>();
        using var rows = file.Below(firstLine - 1);
        while (pair.Count < 2 && rows.Read())
        {
            if (rows.Line == firstLine || rows.Line == secondLine)
            {
                pair.Add(rows.Cells());
            }
        }

        var differing = columns.Header.Fields.Except(columns.Counts.Fields).Except(columns.TimeFields)
            .Where(field => pair[0].At(field.Heading.Column).Text != pair[^1].At(field.Heading.Column).Text);
        return differing.MinBy(field => field.IsNumeric) switch
        {
            null => "Remove one",
            var field when columns.Issued is null && IsOfDates(field) =>
                $"If {field.Heading.Quoted} dates the vintages, name it with 'columns.as_of' (--column as_of=HEADING)",
            var field =>
                $"Remove one or, if {field.Heading.Quoted} tells them apart, name it in 'filters' (--filter) or {ReadOptions.Name("sum")}",
        };
    }

    private static bool IsOfDates(Field field) => field.Mostly(cell => TimeRole.None.Fits(cell));
}
