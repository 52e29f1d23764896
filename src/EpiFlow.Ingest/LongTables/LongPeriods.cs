using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>The date of each distinct period of a long table, read by the same rules as in any other table.</summary>
internal sealed class LongPeriods
{
    /// <summary>The day of a cell that is not a period.</summary>
    public const int None = -1;

    private readonly Sheet _sheet;

    public LongPeriods(LongColumns columns, KeyColumn times, ReadOptions options, ICollection<string> warnings)
    {
        _sheet = columns.Sheet;
        var fields = columns.TimeFields.Select((field, index) => field.With(times.Values.Select(cells => cells[index]))).ToList();
        var distinct = columns.Header with { Fields = fields };
        Time = fields is [var only] && columns.Time.HasDates
            ? columns.Time with { Main = only, Year = null, All = fields }
            : TimeAxis.Of(distinct, options.Columns) ?? throw columns.Time.NotAPeriod(_sheet, fields[0].Cells[^1]);

        var entries = Enumerable.Range(0, times.Values.Count).Where(entry => Time.IsPeriod(Time.Main.Cells[entry])).ToList();
        Days = [.. Enumerable.Repeat(None, times.Values.Count)];
        foreach (var (entry, date) in entries.Zip(Time.Dates(_sheet, entries, seriesOf: _ => "", options, new ReadLog(warnings))))
        {
            Days[entry] = date.DayNumber;
        }
    }

    /// <summary>The time axis, with one entry for each distinct period.</summary>
    public TimeAxis Time { get; }

    /// <summary>The day number of each entry's date as written, or <see cref="None"/>.</summary>
    public int[] Days { get; }

    /// <summary>The cell that gives a count's period.</summary>
    public Cell CellOf(in LongRow row) => Time.Main.Cells[row.Time] with { Row = row.Line };

    public InputException NotAPeriod(in LongRow row) => Time.NotAPeriod(_sheet, CellOf(row));
}
