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
            var known = DailyValues.Known(source.Table, column, window);

            // With nothing known, as before the first report, mobility is at its baseline.
            var series = known.Count == 0 ? new InputSeries(0, [0]) : new InputSeries(known[0].Day, Fractions(known));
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

    private static double[] LowestSoFar(double[] days)
    {
        var lowest = double.PositiveInfinity;
        return Array.ConvertAll(days, value => lowest = Math.Min(lowest, value));
    }

    private static double[] Fractions(List<DatedValue> known) =>
        Array.ConvertAll(DailyValues.Smooth(DailyValues.Fill(known, double.Lerp), Week), value => value / Percent);
}
