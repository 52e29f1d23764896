using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Readers;

/// <summary>
/// Reads any table that has a column of dates or day numbers and columns of numbers. The values of one cohort, whether a column
/// names the cohort or a heading does, become the measure <c>name[cohort]</c>.
/// </summary>
internal sealed class CovariateReader(SheetFile file, ReadOptions options)
{
    private const int MaxDayNumber = 100_000;

    private readonly List<string> _warnings = [];

    public TidyTable Read()
    {
        var table = CovariateTable.Find(file, options);
        var dates = table.IsDated
            ? DateColumn.Read(table.Sheet, table.Rows.ConvertAll(row => row.At(table.Time)), options, _warnings)
            : [.. table.Rows.Select(row => Numbered(table.Sheet, row.At(table.Time)))];
        var cells = table.Rows.SelectMany(row => table.Values.Select(value => row.At(value.Column)));
        var numbers = NumberReader.For(table.Sheet, cells, NumberNature.Unknown, options);
        var measures = new OrderedDictionary<string, Dictionary<DateOnly, double>>();
        foreach (var (date, row) in dates.Zip(table.Rows))
        {
            foreach (var (name, column) in table.Values)
            {
                var measure = table.Cohort < 0 ? name : $"{name}[{row.At(table.Cohort).Text}]";
                measures.TryAdd(measure, []);
                if (numbers.Read(row.At(column)) is { } value && !measures[measure].TryAdd(date, value) && measures[measure][date] != value)
                {
                    throw table.Sheet.Error(
                        row.At(column),
                        $"{measure} is given twice for {row.At(table.Time).Quoted}, with different values. Keep one, choose rows with "
                        + "'filters', or name the column of cohorts in 'columns.cohort'.");
                }
            }
        }

        var days = new SortedDictionary<DateOnly, double?[]>();
        foreach (var date in dates.Distinct())
        {
            days[date] = [.. measures.Values.Select(known => known.TryGetValue(date, out var value) ? value : (double?)null)];
        }

        return new TidyTable(DailyFrames.Of(measures.Keys, days))
        {
            Origin = table.Sheet.Name is { } sheet ? $"sheet '{sheet}'" : "",
            PeriodDays = 1,
            Dated = table.IsDated || options.DayZero is not null,
            Warnings = _warnings,
        };
    }

    private DateOnly Numbered(Sheet sheet, Cell cell) => NumberText.Integer(cell) is > -MaxDayNumber and < MaxDayNumber and var day
        ? (options.DayZero ?? CountTable.DayZero).AddDays(day)
        : throw sheet.Error(cell, $"expected a day's number, but found {cell.Found}. Correct it, or name the dates in 'columns.date'.");
}
