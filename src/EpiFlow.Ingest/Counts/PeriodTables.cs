using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Counts;

/// <summary>Works out how long a table's periods are and which of their days its dates mark, and arranges the counts in them.</summary>
internal sealed class PeriodTables(Panel panel, TimeAxis time, SourceKind kind, ReadOptions options, ReadLog log)
{
    private const int Week = 7;

    /// <summary>The days in a period. A heading that speaks of weeks outranks the spacing of the dates, unless they are daily.</summary>
    public static int Days(TimeAxis time, int? spacing) => spacing switch
    {
        not 1 when time.IsWeekly => Week,
        { } days => days,
        null => time.Role == TimeRole.Day ? 1 : Week,
    };

    public CountTable Of(List<CountCell> cells, Grouping grouping, bool cumulative)
    {
        var dated = time.IsDated(options);
        if (!dated && time.Role == TimeRole.Week && kind != SourceKind.Counts)
        {
            throw panel.Sheet.Error(
                time.Main.Heading,
                $"the weeks have numbers but no year. Add dates or a column of years, or set {ReadOptions.Name("year")}.");
        }

        var days = options.Period ?? PeriodDays(cells);
        var checks = new SeriesChecks(panel.Sheet.Position, kind, options, log);
        var mark = Mark(days, cells[0].Date, dated);
        if (time.HasDates && mark == DateMark.Start)
        {
            cells = cells.ConvertAll(cell => cell with { Date = cell.Date.AddDays(days - 1) });
        }

        // Running totals lose nothing by a day left out, so long as only the weeks' ends are used.
        var absent = options.AbsentIsZero ? AbsentRows.Zero
            : options.AllowGaps || (cumulative && checks.IsSummedToWeeks(days)) ? AbsentRows.Missing
            : AbsentRows.Error;
        return Tabulation.Of(cells, grouping, new CountTable([], days, []) { Dated = dated }, absent);
    }

    /// <summary>Which day of its period a date marks, judged from one of them; null where nothing says.</summary>
    public DateMark? Mark(int days, DateOnly date, bool dated)
    {
        var mark = options.DatesMark ?? time.Mark(panel.Title) ?? MarkOfWeekSystem(days, date);
        if (dated || kind != SourceKind.Counts)
        {
            new SeriesChecks(panel.Sheet.Position, kind, options, log).WarnOfDoubtfulPeriods(days, mark, date);
        }

        if (time.HasDates && days > 1)
        {
            var assumed = mark is null ? " (assumed)" : "";
            log.Note("Dates",
                mark == DateMark.Start ? "the first days of their periods, moved to the last" : $"the last days of their periods{assumed}");
        }

        return mark;
    }

    /// <summary>
    /// The commonest step between dates, and the shortest of those that are as common. Where rows are left out on purpose, the
    /// commonest step may be a gap, which shows if the others are not multiples of it.
    /// </summary>
    private int PeriodDays(List<CountCell> cells)
    {
        var days = cells.Select(cell => cell.Date.DayNumber).Distinct().Order().ToList();
        var steps = days.Zip(days.Skip(1), (before, after) => after - before).CountBy(step => step)
            .OrderByDescending(step => step.Value).ThenBy(step => step.Key)
            .Select(step => step.Key)
            .ToList();
        if (options.AbsentIsZero && steps.Exists(step => step % steps[0] != 0))
        {
            return steps.TrueForAll(step => step % Week == 0) ? Week : 1;
        }

        return Days(time, steps.Count > 0 ? steps[0] : null);
    }

    /// <summary>Where the user says how weeks run, a date's day of the week shows whether it is a first or a last day.</summary>
    private DateMark? MarkOfWeekSystem(int days, DateOnly date)
    {
        if (days != Week || options.WeekSystem is null)
        {
            return null;
        }

        var lastDay = WeekCalendar.For("", options).LastDay;
        return date.DayOfWeek == lastDay ? DateMark.End : date.AddDays(-1).DayOfWeek == lastDay ? DateMark.Start : null;
    }
}
