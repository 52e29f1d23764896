using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>Gives each numbered week its year and its date, following the numbers over any New Year.</summary>
/// <param name="sheet">Where the table is.</param>
/// <param name="time">Its fields of weeks and years.</param>
/// <param name="seriesOf">A text that is equal for the entries of one series, such as one age in one region.</param>
/// <param name="options">The settings.</param>
/// <param name="log">Told what was assumed.</param>
internal sealed class NumberedWeeks(Sheet sheet, TimeAxis time, Func<int, string> seriesOf, ReadOptions options, ReadLog log)
{
    private const int WeeksInYear = 52;
    private const int HalfYear = 26;

    /// <summary>A longer step from one row to the next is as likely to be a leap within one year.</summary>
    private const int MaxWeeksOverNewYear = 13;

    /// <summary>The dates of some entries, whose weeks have years.</summary>
    public DateOnly[] Ends(IReadOnlyList<int> entries)
    {
        var calendar = WeekCalendar.For($"{time.Main.Key} {time.Year?.Key}", options);
        var years = Years(entries);
        var ends = entries.Select(entry => End(calendar, years[entry], entry)).ToArray();
        log.Note("Weeks", calendar.Description + (calendar.IsAssumed ? " (assumed)" : ""));

        // The last day alone leaves the numbering open, which matters only in years where the two systems differ.
        var iso = calendar with { System = WeekSystem.Iso };
        var matters = options.WeekEnds is null
            || entries.Zip(ends).Any(pair => iso.End(years[pair.First], Week(pair.First)) != pair.Second);
        if (calendar.IsAssumed && matters)
        {
            log.Warn(sheet.Position, $"the weeks have numbers and no dates, and were taken to be {calendar.Description}. "
                + $"Set {ReadOptions.Name("week_system")} to iso, mmwr or ons to say which they are.");
        }

        return ends;
    }

    /// <summary>For weeks that have no year at all: their numbers, carried on past 52 after a New Year.</summary>
    public int[] RunningNumbers(IReadOnlyList<int> entries)
    {
        var newYears = NewYearsBefore(entries);
        var length = entries.Select(Week).Append(WeeksInYear).Max();
        return [.. entries.Select(entry => Week(entry) + (length * newYears[entry]))];
    }

    /// <summary>
    /// How many New Years lie between the earliest of some weeks and each of them. All are 0 unless the weeks run in order, forwards
    /// or backwards: a fall from 52 to 6 in a list that was sorted as text is no New Year.
    /// </summary>
    private static int[] CountNewYears(List<int> weeks)
    {
        var steps = weeks.Zip(weeks.Skip(1), (before, after) => after - before).ToList();
        var turns = steps.ConvertAll(step => Math.Abs(step) >= WeeksInYear - MaxWeeksOverNewYear ? -Math.Sign(step) : 0);
        var directions = steps.Zip(turns, (step, turn) => Math.Sign(step + ((WeeksInYear + 1) * turn))).Where(sign => sign != 0);
        var counts = new int[weeks.Count];
        var runInOrder = directions.ToList() is [var first, ..] all && all.TrueForAll(sign => sign == first)
            && (first > 0 || all.Count > 1);
        if (runInOrder)
        {
            for (var i = 1; i < counts.Length; i++)
            {
                counts[i] = counts[i - 1] + turns[i - 1];
            }
        }

        var earliest = counts.DefaultIfEmpty().Min();
        return Array.ConvertAll(counts, count => count - earliest);
    }

    private Dictionary<int, int> Years(IReadOnlyList<int> entries)
    {
        var years = entries.ToDictionary(entry => entry, StatedYear);
        var withoutOwnYear = entries.Where(entry => TimeRoles.Week(time.Main.Cells[entry])?.Year is null);
        foreach (var sameYear in withoutOwnYear.ToLookup(entry => years[entry]))
        {
            var run = sameYear.ToList();
            var newYears = NewYearsBefore(run);
            var after = run.FindAll(entry => newYears[entry] > 0);
            var isSeason = time.Year is not null && TimeRoles.IsSeason(time.Year.Cells[run[0]]);

            // A table that gives the calendar year puts January's first days in the last week of the year before.
            var startsInOldYear = time.Year is not null && !isSeason && after.Count > 0
                && run.Except(after).Select(Week).Distinct().ToList() is [>= WeeksInYear];
            foreach (var entry in run)
            {
                var isLateInSeason = isSeason && after.Count == 0 && Week(entry) <= HalfYear;
                years[entry] += newYears[entry] + (isLateInSeason ? 1 : 0) - (startsInOldYear ? 1 : 0);
            }

            if (after.Count > 0 && !isSeason)
            {
                var dating = $"were dated from {run.Min(entry => years[entry])} to {run.Max(entry => years[entry])}";
                log.Warn(
                    sheet.PlaceOf(time.Main.Cells[after[0]]), $"the weeks of {sameYear.Key} start again at a New Year, so they {dating}.");
            }
        }

        return years;
    }

    /// <summary>Each series is followed by itself. One that begins after the New Year is placed by the order of all the weeks.</summary>
    private Dictionary<int, int> NewYearsBefore(IReadOnlyList<int> entries)
    {
        var distinct = entries.Select(Week).Distinct().ToList();
        var overall = distinct.Zip(CountNewYears(distinct)).ToDictionary();
        var newYears = new Dictionary<int, int>();
        var anyTurnsYear = false;
        foreach (var series in entries.GroupBy(seriesOf))
        {
            var weeks = series.Select(Week).ToList();
            var counts = CountNewYears(weeks);
            var turnsYear = counts.Any(count => count > 0);
            anyTurnsYear |= turnsYear;
            foreach (var (index, entry) in series.Index())
            {
                newYears[entry] = turnsYear ? counts[index] : overall[weeks[index]];
            }
        }

        return anyTurnsYear ? newYears : entries.ToDictionary(entry => entry, _ => 0);
    }

    private int Week(int entry) => TimeRoles.Week(time.Main.Cells[entry])?.Week
        ?? throw sheet.Error(time.Main.Cells[entry], $"expected a week's number, but found {time.Main.Cells[entry].Quoted}.");

    private int StatedYear(int entry)
    {
        var cell = time.Main.Cells[entry];
        return TimeRoles.Week(cell)?.Year ?? (time.Year is null ? options.Year : TimeRoles.Year(time.Year.Cells[entry]))
            ?? throw sheet.Error(time.Year?.Cells[entry] ?? cell, $"week {Week(entry)} has no year. Write it with four digits.");
    }

    private DateOnly End(WeekCalendar calendar, int year, int entry)
    {
        var week = Week(entry);
        if (calendar.End(year, week) is { } end)
        {
            return end;
        }

        var other = calendar with { System = calendar.System == WeekSystem.Mmwr ? WeekSystem.Iso : WeekSystem.Mmwr };
        var remedy = other.End(year, week) is null
            ? "Correct it, or give dates instead."
            : $"Under the other numbering it has: if that is meant, set {ReadOptions.Name("week_system")} to {Figures.Word(other.System)}.";
        throw sheet.Error(time.Main.Cells[entry], $"{year} has no week {week} in {calendar.Description}. {remedy}");
    }
}
