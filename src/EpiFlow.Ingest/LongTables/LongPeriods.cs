using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>The date of each distinct period of a long table, read by the same rules as in any other table.</summary>
internal sealed class LongPeriods
{
    /// <summary>The day of a cell that is not a period.</summary>
    public const int None = -1;

    /// <summary>The day of a cell that says that its period is not known: a blank, NA or week 99.</summary>
    public const int Unknown = -2;

    private const int UnknownWeek = 99;

    private readonly Sheet _sheet;

    public LongPeriods(LongColumns columns, KeyColumn times, ReadOptions options, ReadLog log)
    {
        _sheet = columns.Sheet;
        var fields = columns.TimeFields.Select((field, index) => field.With(times.Values.Select(cells => cells[index]))).ToList();
        var distinct = columns.Header with { Fields = fields };
        Time = fields is [var only] && columns.Time.HasDates
            ? columns.Time with { Main = only, Year = null, All = fields }
            : TimeAxis.Of(distinct, options.Columns) ?? throw columns.Time.NotAPeriod(_sheet, fields[0].Cells[^1]);

        Days = [.. Time.Main.Cells.Select(cell => IsUnknown(cell) ? Unknown : None)];
        if (Array.IndexOf(Days, Unknown) is >= 0 and var undated)
        {
            log.LeftOut(
                _sheet.PlaceOf(Time.Main.Cells[undated]), "the counts of rows such as this, whose period is not known, were left out");
        }

        var entries = Enumerable.Range(0, Days.Length).Where(entry => Days[entry] == None && Time.IsPeriod(Time.Main.Cells[entry]))
            .ToList();
        foreach (var (entry, date) in entries.Zip(Time.Dates(_sheet, entries, seriesOf: _ => "", options, log)))
        {
            Days[entry] = date.DayNumber;
        }
    }

    /// <summary>The time axis, with one entry for each distinct period.</summary>
    public TimeAxis Time { get; }

    /// <summary>The day number of each entry's date as written, or else <see cref="None"/> or <see cref="Unknown"/>.</summary>
    public int[] Days { get; }

    /// <summary>The cell that gives a count's period.</summary>
    public Cell CellOf(in LongRow row) => Time.Main.Cells[row.Time] with { Row = row.Line };

    public InputException NotAPeriod(in LongRow row) => Time.NotAPeriod(_sheet, CellOf(row));

    private bool IsUnknown(Cell cell) =>
        NumberText.IsMissing(cell) || (Time is { HasDates: false, Role: TimeRole.Week } && TimeRoles.Week(cell)?.Week == UnknownWeek);
}
