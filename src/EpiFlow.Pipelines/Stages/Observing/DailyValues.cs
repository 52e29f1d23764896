using EpiFlow.Ingest.Tables;
using Microsoft.Data.Analysis;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>A measure's value on one day of the window's calendar.</summary>
internal readonly record struct DatedValue(int Day, double Value);

/// <summary>Turns the known values of a measure into one for every day from the first of them to the last.</summary>
internal static class DailyValues
{
    public static List<DatedValue> Known(TidyTable table, DataFrameColumn column, Window window) =>
    [
        .. from row in table.Dates().Index()
           where column[row.Index] is not null
           select new DatedValue(window.Day(row.Item), (double)column[row.Index]),
    ];

    /// <param name="between">The value inside a gap, from those either side and the share of the way across.</param>
    public static double[] Fill(List<DatedValue> known, Func<double, double, double, double> between) =>
    [
        .. from gap in known.Zip(known.Skip(1))
           let days = gap.Second.Day - gap.First.Day
           from day in Enumerable.Range(0, days)
           select day == 0 ? gap.First.Value : between(gap.First.Value, gap.Second.Value, day / (double)days),
        known[^1].Value,
    ];

    /// <summary>A centred moving mean. Near either end the nearest whole span is used, as part of a week is biased by its days.</summary>
    public static double[] Smooth(double[] days, int span) =>
        [.. days.Select((_, day) => days.Skip(Math.Min(day - (span / 2), days.Length - span)).Take(span).Average())];
}
