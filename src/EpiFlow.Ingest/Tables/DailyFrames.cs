using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>Tables with a date and several measures in each row, as mobility has.</summary>
internal static class DailyFrames
{
    public static DataFrame Of(IReadOnlyList<string> measures, SortedDictionary<DateOnly, double?[]> days) => new(measures
        .Select(DataFrameColumn (name, index) => new DoubleDataFrameColumn(name, days.Values.Select(day => day[index])))
        .Prepend(new PrimitiveDataFrameColumn<DateOnly>("date", days.Keys)));

    public static IEnumerable<DateOnly> Dates(this TidyTable table) => table.Frame.Columns[0].Cast<DateOnly>();

    /// <summary>
    /// Puts files of different years together, up to a date. Where two have the same day, the one that ends later is used.
    /// </summary>
    public static TidyTable Join(IReadOnlyList<TidyTable> tables, DateOnly? last)
    {
        var measures = tables.SelectMany(table => table.Frame.Columns.Skip(1)).Select(column => column.Name).Distinct().ToList();
        var days = new SortedDictionary<DateOnly, double?[]>();
        foreach (var table in tables.OrderBy(table => table.Dates().Max()))
        {
            var columns = measures.ConvertAll(table.Frame.Columns.IndexOf);
            foreach (var (row, date) in table.Dates().Index().Where(day => !(day.Item > last)))
            {
                days[date] = [.. columns.Select(column => column < 0 ? null : (double?)table.Frame[row, column])];
            }
        }

        return tables[0] with { Frame = Of(measures, days), Warnings = [.. tables.SelectMany(table => table.Warnings)] };
    }
}
