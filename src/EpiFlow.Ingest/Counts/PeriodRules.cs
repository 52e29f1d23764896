using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Counts;

/// <summary>Decides how long a table's periods are, and turns running totals and daily cases into counts per period.</summary>
internal sealed class PeriodRules(string position, SourceKind kind, ReadOptions options, ICollection<string> warnings)
{
    public const int Week = 7;

    private readonly RunningTotals _running = new(position, warnings);

    /// <summary>A heading that speaks of weeks outranks the spacing of the dates, unless they are daily.</summary>
    public static int Days(TimeAxis time, int? spacing) => spacing switch
    {
        not 1 when time.IsWeekly => Week,
        { } days => days,
        null => time.Role == TimeRole.Day ? 1 : Week,
    };

    /// <summary>Daily cases follow the working week, so they are summed to weeks unless the period is set to one day.</summary>
    public bool IsSummedToWeeks(int days) => kind == SourceKind.Cases && days == 1 && options.Period is null;

    public void WarnOfDoubtfulPeriods(int days, DateMark? mark, DateOnly date)
    {
        if (days is not (1 or Week) && options.Period is null)
        {
            warnings.Add($"{position}: the dates are {days} days apart, which was taken as the length of a period. "
                + $"If some are absent or misread, set {ReadOptions.Name("period")} or {ReadOptions.Name("date_order")}.");
        }

        if (days == Week && mark is null && date.DayOfWeek == DayOfWeek.Monday)
        {
            warnings.Add($"{position}: the dates are Mondays, and were taken as the last days of their weeks. "
                + $"If they are the first, set {ReadOptions.Name("dates_mark")} to start.");
        }
    }

    public CountTable PerPeriod(CountTable table, bool cumulative)
    {
        if (options.Cumulative is null && cumulative)
        {
            _running.RefuseIfOftenFalling(table);
        }
        else if (options.Cumulative is null && kind != SourceKind.Counts)
        {
            _running.WarnIfNeverFalling(table);
        }

        return table switch
        {
            _ when IsSummedToWeeks(table.PeriodDays) => Weekly(table, cumulative),
            _ when cumulative => _running.Differences(table),
            _ when kind == SourceKind.Deaths => _running.WithoutYearToDate(table),
            _ => table,
        };
    }

    private CountTable Weekly(CountTable table, bool cumulative)
    {
        var first = table.Periods[0].End;
        var weekEnd = first.AddDays((options.WeekEnds ?? DayOfWeek.Friday) - first.DayOfWeek);
        var weeks = cumulative ? table.Thin(Week, weekEnd) : table.Lengthen(Week, weekEnd);
        if (cumulative && weeks.Periods.Count > 0)
        {
            weeks = weeks with { Periods = [.. _running.Differences(weeks).Periods.Skip(1).SkipWhile(period => period.IsEmpty)] };
        }

        return weeks.Periods.Count > 0
            ? weeks
            : throw new InputException(
                position, $"the daily cases cover no whole week. Set {ReadOptions.Name("period")} to 1 to keep the days.");
    }
}
