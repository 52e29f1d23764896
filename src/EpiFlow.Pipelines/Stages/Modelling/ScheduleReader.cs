using System.Globalization;
using EpiFlow.Models.Definition;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Stages.Modelling;

/// <summary>
/// Reads <c>model.schedules</c>: values that follow the calendar, such as school terms and weekdays. A schedule lists days, or ranges
/// <c>first..last</c>, of a cycle. Each becomes a stepwise input.
/// </summary>
internal static class ScheduleReader
{
    /// <summary>Dates repeat after four years, from 1901 to 2099.</summary>
    private const int LeapCycleDays = 1461;

    private const int LeapYear = 2000;
    private const int MaxCycleDays = 10_000;

    public static Dictionary<string, InputSeries> Read(Setting schedules, ObserveResult data) =>
        schedules.Entries.ToDictionary(entry => entry.Name, entry => ReadOne(entry.Value, data));

    private static InputSeries ReadOne(Setting schedule, ObserveResult data)
    {
        schedule.Only("weekly", "yearly", "days", "every", "otherwise");
        var lists = new[] { schedule["weekly"], schedule["yearly"], schedule["days"] }.Where(list => list.Exists).ToList();
        if (lists is not [var list] || schedule["days"].Exists != schedule["every"].Exists)
        {
            throw schedule.Error("give it one of 'weekly', 'yearly', or 'days' together with 'every'.");
        }

        if (!data.Dated && !schedule["days"].Exists)
        {
            throw list.Error("the data have day numbers and no dates. Give the source a 'day_zero', or use 'days' and 'every'.");
        }

        var cycle = schedule["weekly"].Exists ? Weekly(data.Start)
            : schedule["yearly"].Exists ? Yearly(data.Start)
            : Numbered(schedule["every"].Integer(min: 2, max: MaxCycleDays));
        var values = new double?[cycle.Days];
        foreach (var (range, value) in Entries(list))
        {
            foreach (var day in DaysIn(range, cycle))
            {
                values[day] = values[day] is null ? value : throw range.Error($"'{range.Scalar}' overlaps an earlier entry. Shorten one.");
            }
        }

        var otherwise = schedule["otherwise"].Number(0);
        return new InputSeries(0, [.. values.Select(value => value ?? otherwise)]) { IsStepwise = true, IsPeriodic = true };
    }

    /// <summary>A map gives each range its value, and a list gives them all 1.</summary>
    private static IEnumerable<(Setting Range, double Value)> Entries(Setting list) => list.IsMap
        ? list.AllEntries.Select(entry => (entry.Value.Naming(entry.Name), entry.Value.Number()))
        : list.Items.Select(item => (item, 1.0));

    /// <summary>Both ends are included, and a range may run over the end of the cycle.</summary>
    private static IEnumerable<int> DaysIn(Setting range, Cycle cycle)
    {
        var ends = range.Text().Split("..", 2, StringSplitOptions.TrimEntries)
            .Select(text => cycle.Parse(text) ?? throw range.Expected(cycle.Example))
            .ToList();
        return Enumerable.Range(0, cycle.Days).Where(day => ends[0] <= ends[^1]
            ? cycle.Position(day) >= ends[0] && cycle.Position(day) <= ends[^1]
            : cycle.Position(day) >= ends[0] || cycle.Position(day) <= ends[^1]);
    }

    private static Cycle Weekly(DateOnly start) => new(
        Days: 7,
        Position: day => (int)start.AddDays(day).DayOfWeek,
        Parse: text => Enum.GetValues<DayOfWeek>()
            .Where(weekday => text.Length >= 3 && weekday.ToString().StartsWith(text, StringComparison.OrdinalIgnoreCase))
            .Select(weekday => (int?)weekday)
            .FirstOrDefault(),
        Example: "a day of the week or a range, such as sat or mon..fri");

    private static Cycle Yearly(DateOnly start) => new(
        Days: LeapCycleDays,
        Position: day => new DateOnly(LeapYear, start.AddDays(day).Month, start.AddDays(day).Day).DayOfYear,
        Parse: text => DateOnly.TryParseExact($"{LeapYear}-{text}", "yyyy-MM-dd", CultureInfo.InvariantCulture, default, out var date)
            ? date.DayOfYear
            : null,
        Example: "a month and day or a range, such as 12-25 or 09-04..12-19");

    private static Cycle Numbered(int days) => new(
        Days: days,
        Position: day => day == 0 ? days : day,
        Parse: text => int.TryParse(text, CultureInfo.InvariantCulture, out var day) && day >= 1 && day <= days ? day : null,
        Example: $"a day from 1 to {days} or a range, such as 1..2");

    /// <param name="Days">The days after which it repeats.</param>
    /// <param name="Position">Where in the cycle a day of the window falls.</param>
    /// <param name="Parse">The position that a text names; null if none.</param>
    /// <param name="Example">What <paramref name="Parse"/> takes, for messages.</param>
    private sealed record Cycle(int Days, Func<int, int> Position, Func<string, int?> Parse, string Example);
}
