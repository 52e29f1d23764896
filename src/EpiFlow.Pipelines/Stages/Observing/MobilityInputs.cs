using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Turns mobility into inputs: centred means over seven days, which cancel the working week, as fractions.</summary>
internal static class MobilityInputs
{
    /// <summary>Ends the name of the input that holds a column's lowest value so far.</summary>
    public const string Lowest = "_lowest";

    private const int Week = WindowSettings.WeekDays;
    private const double Percent = 100;

    public static IEnumerable<(string Name, InputSeries Series)> Of(SourceData source, Window window)
    {
        foreach (var column in source.Table.Frame.Columns.Skip(1))
        {
            var known = source.Table.Dates().Select((date, row) => (Day: window.Day(date), Value: (double?)column[row]))
                .Where(entry => entry.Value is not null).Select(entry => (entry.Day, Value: entry.Value!.Value)).ToList();

            // With nothing known, as before the first report, mobility is at its baseline.
            var series = known.Count == 0 ? new InputSeries(0, [0]) : new InputSeries(known[0].Day, Smooth(Bridge(known)));
            yield return ($"{source.Name}_{column.Name}", series);
            yield return ($"{source.Name}_{column.Name}{Lowest}", series with { Values = LowestSoFar(series.Values) });
        }
    }

    /// <summary>The day of the last report, after which the inputs are held level. With none it is day 0.</summary>
    public static (string Name, int Day) LastDay(SourceData source, Window window) =>
        ($"{source.Name}_last_day", window.Day(source.LastDate ?? window.Start));

    /// <summary>Null unless the reports end more than a week before the window does.</summary>
    public static string? Warning(SourceData source, Window window) => source.LastDate switch
    {
        null => $"{source.Position}: there are no data yet, so mobility is held at its baseline.",
        { } last when last < window.End.AddDays(-Week) =>
            $"{source.Position}: the data end on {Figures.Text(last)}, well before the window does, and are held level from then.",
        _ => null,
    };

    /// <summary>The part from day 0 to the window's end, which is all that a fit sees.</summary>
    public static InputSeries Inside(InputSeries series, Window window) =>
        new(0, [.. Enumerable.Range(0, window.Day(window.End) + 1).Select(day => series.At(day))]);

    private static double[] LowestSoFar(double[] days)
    {
        var lowest = double.PositiveInfinity;
        return Array.ConvertAll(days, value => lowest = Math.Min(lowest, value));
    }

    /// <summary>Joins the days either side of a gap by a straight line.</summary>
    private static double[] Bridge(List<(int Day, double Value)> known) =>
    [
        .. known.Zip(known.Skip(1)).SelectMany(pair => Enumerable.Range(0, pair.Second.Day - pair.First.Day)
            .Select(day => double.Lerp(pair.First.Value, pair.Second.Value, day / (double)(pair.Second.Day - pair.First.Day)))),
        known[^1].Value,
    ];

    /// <summary>Near either end the nearest whole week is used, since part of one would be biased by its weekdays.</summary>
    private static double[] Smooth(double[] days) =>
        [.. days.Select((_, day) => days.Skip(Math.Min(day - (Week / 2), days.Length - Week)).Take(Week).Average() / Percent)];
}
