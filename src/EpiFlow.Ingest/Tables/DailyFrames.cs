using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>Tables with a date and several measures in each row, as mobility has.</summary>
internal static class DailyFrames
{
    private const string Date = "date";

    public static DataFrame Of(IReadOnlyList<string> measures, SortedDictionary<DateOnly, double?[]> days) => new(measures
        .Select(DataFrameColumn (name, index) => new DoubleDataFrameColumn(name, days.Values.Select(day => day[index])))
        .Prepend(new PrimitiveDataFrameColumn<DateOnly>(Date, days.Keys)));

    public static IEnumerable<DateOnly> Dates(this TidyTable table) => table.Frame.Columns[0].Cast<DateOnly>();

    /// <summary>
    /// Puts files of different years together, up to a date. Where two have the same day, the one that ends later is used.
    /// </summary>
    public static TidyTable Join(IReadOnlyList<TidyTable> tables, DateOnly? last)
    {
        var measures = tables.SelectMany(table => table.Frame.Columns.Skip(1)).Select(column => column.Name).Distinct().ToList();
        var frames = tables.OrderBy(table => table.Dates().Max()).Select(table => WithMeasures(table.Frame, measures)).ToList();
        var all = frames[0].Append(frames.Skip(1).SelectMany(frame => frame.Rows));
        var days = all.GroupBy(Date).Tail(1).OrderBy(Date);
        var isKnown = new BooleanDataFrameColumn("known", days[Date].Cast<DateOnly>().Select(date => !(date > last)));
        return tables[0] with { Frame = days.Filter(isKnown), Warnings = [.. tables.SelectMany(table => table.Warnings)] };
    }

    /// <summary>The frame with these measures in this order. One that it lacks is missing throughout.</summary>
    private static DataFrame WithMeasures(DataFrame frame, List<string> measures) => new(measures
        .Select(name => frame.Columns.IndexOf(name) >= 0 ? frame[name] : new DoubleDataFrameColumn(name, frame.Rows.Count))
        .Prepend(frame.Columns[0]));
}
