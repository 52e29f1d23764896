using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>A period of a series, both by index. Period -1 is the one before the window, whose end only starts the count.</summary>
internal readonly record struct Reading(int Series, int Period);

/// <summary>A day on which periods end. The counters in <paramref name="Resets"/> are read, and then start again from zero.</summary>
internal sealed record Stop(double Day, Reading[] Readings, int[] Resets);

internal static class Timeline
{
    /// <summary>Days closer than this are the same day.</summary>
    public const double Tolerance = 1e-7;

    private const int Digits = 8;

    /// <summary>The stops after day 0, in order. Series go on beyond their data, and the last stop is <paramref name="lastDay"/>.</summary>
    public static Stop[] Stops(CompiledModel model, double lastDay)
    {
        var ends = model.Filters.SelectMany((filter, series) => Enumerable.Range(-1, int.MaxValue)
            .Select(period => (Day: filter.Series.PeriodEnd(period), Reading: new Reading(series, period)))
            .TakeWhile(end => end.Day <= lastDay + Tolerance)
            .Where(end => end.Day > Tolerance));
        var stops = ends.GroupBy(end => Math.Round(end.Day, Digits), end => end.Reading).Select(day => new Stop(
            day.Key,
            [.. day.Where(reading => reading.Period >= 0)],
            [.. day.SelectMany(reading => model.Filters[reading.Series].Counters).Select(counter => counter.Slot)]));
        return With(stops, [lastDay]);
    }

    /// <summary>The same, with a stop on every whole day too.</summary>
    public static Stop[] DailyStops(CompiledModel model, double lastDay) =>
        With(Stops(model, lastDay), Enumerable.Range(1, (int)lastDay).Select(day => (double)day));

    private static Stop[] With(IEnumerable<Stop> stops, IEnumerable<double> days) =>
        [.. stops.UnionBy(days.Select(day => new Stop(Math.Round(day, Digits), [], [])), stop => stop.Day).OrderBy(stop => stop.Day)];
}
