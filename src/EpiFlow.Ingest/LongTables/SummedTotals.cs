using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Finds the labels that are totals of others in the columns that are summed over, such as a nation among its states.</summary>
internal sealed class SummedTotals(
    LongColumns columns, LongRows rows, LongPeriods periods, LongLabels labels, LongValues values, ReadOptions options)
{
    /// <summary>A total shows itself in any few periods, so only these many, spread over the series, are compared.</summary>
    private const int SampledPeriods = 40;

    private readonly List<Field> _fields =
    [
        .. columns.Summed.Select((field, index) =>
            field.With(rows.RowLabels.Values.Select(cells => cells[^(columns.Summed.Count - index)]))),
    ];

    /// <summary>Removes the counts of such labels from a series.</summary>
    /// <exception cref="InputException">A label is nearly such a total.</exception>
    public void RemoveFrom(List<LongRow> series, ReadLog log)
    {
        if (_fields.Count == 0)
        {
            return;
        }

        var days = series.Select(row => periods.Days[row.Time]).Where(day => day >= 0).Distinct().Order().ToList();
        var sampled = days.Where((_, index) => index % (1 + (days.Count / SampledPeriods)) == 0).ToHashSet();
        var cells = series.Where(row => sampled.Contains(periods.Days[row.Time]) && labels.GroupOf[row.Label] >= 0).Select(CellOf).ToList();
        foreach (var field in _fields)
        {
            var kept = new SummedParts(columns.Sheet, field, options, log).WithoutTotals(cells);
            var totals = cells.Select(cell => field.Keys[cell.Entry]).Except(kept.Select(cell => field.Keys[cell.Entry])).ToHashSet();
            series.RemoveAll(row => totals.Count > 0 && totals.Contains(field.Keys[row.Label / rows.Values.Length]));
            cells = kept;
        }
    }

    private CountCell CellOf(LongRow row)
    {
        var value = values.Of(row);
        var date = DateOnly.FromDayNumber(periods.Days[row.Time]);
        var entry = row.Label / rows.Values.Length;
        return new CountCell(
            columns.Sheet, periods.CellOf(row), entry, date, labels.Cells[row.Label], "", double.IsNaN(value) ? null : value);
    }
}
