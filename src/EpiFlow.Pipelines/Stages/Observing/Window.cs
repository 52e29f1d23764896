using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>The days that are fitted: from the end of <paramref name="Start"/>, day 0, to the end of <paramref name="End"/>.</summary>
internal sealed record Window(DateOnly Start, DateOnly End)
{
    public int Day(DateOnly date) => date.DayNumber - Start.DayNumber;

    /// <summary>Whether the whole of a period is inside.</summary>
    public bool Holds(DateOnly periodEnd, int days) => Day(periodEnd) >= days && periodEnd <= End;

    /// <summary>With no data to go by, periods are weeks.</summary>
    public static Window Of(WindowSettings settings)
    {
        var start = settings.Start ?? CountTable.DayZero;
        return new Window(start, start.AddDays(WindowSettings.WeekDays * (settings.Periods ?? 0)));
    }

    public static Window Of(WindowSettings settings, DateOnly start, CountTable counts, string place)
    {
        var days = counts.PeriodDays;
        var (first, last) = counts.Periods.Count > 0
            ? (counts.Periods[0].End, counts.Periods[^1].End)
            : throw new InputException(place, $"the data cover no whole period of {days} days.");
        var offset = start.DayNumber - first.DayNumber;
        var available = (last.DayNumber - start.DayNumber) / days;
        if (offset < -days || start >= last)
        {
            throw new InputException(place, $"the periods end from {counts.Text(first)} to {counts.Text(last)}, "
                + $"so the window cannot start on {counts.Text(start)}. Change 'window.start', or add data.");
        }

        if ((offset + days) % days is > 0 and var over)
        {
            throw new InputException(place, $"no period ends on {counts.Text(start)}. Set 'window.start' to the end of one, "
                + $"such as {counts.Text(start.AddDays(-over))} or {counts.Text(start.AddDays(days - over))}.");
        }

        if (settings.Periods > available)
        {
            throw new InputException(place, $"the data end on {counts.Text(last)}, {Figures.Count(available, "period")} into the window, "
                + $"but 'window.periods' is {settings.Periods}. Lower it, or add data.");
        }

        return new Window(start, start.AddDays(days * (settings.Periods ?? available)));
    }
}
