using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.Counts;

/// <summary>Takes a table of counts as the file gives them, checks it, and turns it into counts per period.</summary>
/// <param name="place">The file or sheet, for messages.</param>
internal sealed class SeriesChecks(string place, SourceKind kind, ReadOptions options, ReadLog log)
{
    public const int Week = 7;

    private readonly CountChecks _checks = new(place, log);
    private readonly RunningTotals _running = new(place, log);

    /// <param name="table">The counts.</param>
    /// <param name="cumulative">Whether they are running totals, by the settings or else by their labels.</param>
    public CountTable Apply(CountTable table, bool cumulative)
    {
        if (options.IgnoreTotals)
        {
            table = table with { Periods = [.. table.Periods.Select(period => period with { Total = null })] };
        }

        _checks.CheckTotals(table);
        _checks.WarnOfAgesLeftOut(table);
        _checks.WarnIfOldestAreTooFew(table);
        if (kind is not (SourceKind.Counts or SourceKind.Population))
        {
            _checks.WarnOfFractions(table);
        }
        else if (options.DecimalMark is null)
        {
            _checks.WarnOfLostThousands(table);
        }

        if (kind == SourceKind.Population)
        {
            _checks.WarnIfInThousands(table);
        }

        table = PerPeriod(table, cumulative);
        _checks.WarnOfMissing(table);
        return table;
    }

    /// <summary>Weeks begin on Monday or Sunday in most places, so a table dated by either may be dated by first days.</summary>
    /// <param name="mark">What the settings or the file say that the dates mark; null where neither does.</param>
    public void WarnOfDoubtfulPeriods(int days, DateMark? mark, DateOnly date)
    {
        if (days is not (1 or Week) && options.Period is null && kind != SourceKind.Counts)
        {
            log.Warn(place, $"the dates are {days} days apart, which was taken as the length of a period. "
                + $"If some are absent or misread, set {ReadOptions.Name("period")} or {ReadOptions.Name("date_order")}.");
        }

        if (days == Week && mark is null && date.DayOfWeek is DayOfWeek.Monday or DayOfWeek.Sunday && date.DayOfWeek != options.WeekEnds)
        {
            log.Warn(place, $"the dates are {date.DayOfWeek}s, and were taken as the last days of their weeks. "
                + $"If they are the first, set {ReadOptions.Name("dates_mark")} to start.");
        }
    }

    /// <summary>Daily cases follow the working week, so they are summed to weeks unless the period is set to one day.</summary>
    public bool IsSummedToWeeks(int days) => kind == SourceKind.Cases && days == 1 && options.Period is null;

    /// <summary>Takes the differences of running totals, sums daily cases to weeks, and drops a year to date.</summary>
    public CountTable PerPeriod(CountTable table, bool cumulative)
    {
        if (cumulative && options.AbsentIsZero)
        {
            throw new InputException(place, "the counts are running totals, which do not return to zero where a row is absent. "
                + $"Use {ReadOptions.Name("allow_gaps")} in place of {ReadOptions.Name("absent_is_zero")}.");
        }

        if (options.Cumulative is null && cumulative)
        {
            _running.RefuseIfOftenFalling(table);
        }
        else if (options.Cumulative is null)
        {
            _running.WarnIfHardlyFalling(table);
        }

        if (cumulative)
        {
            log.Note("Running totals", "each count is the rise since the period before");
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
        var lastDay = options.WeekEnds ?? options.WeekSystem switch
        {
            WeekSystem.Iso => DayOfWeek.Sunday,
            WeekSystem.Mmwr => DayOfWeek.Saturday,
            _ => DayOfWeek.Friday,
        };
        var weekEnd = first.AddDays(lastDay - first.DayOfWeek);
        var weeks = cumulative ? table.Thin(Week, weekEnd) : table.Lengthen(Week, weekEnd);
        if (cumulative && weeks.Periods.Count > 0)
        {
            weeks = weeks with { Periods = [.. _running.Differences(weeks).Periods.Skip(1).SkipWhile(period => period.IsEmpty)] };
        }

        log.Note("Weeks", $"days were summed to whole weeks ending on {lastDay}");
        return weeks.Periods.Count > 0
            ? weeks
            : throw new InputException(
                place, $"the daily cases cover no whole week. Set {ReadOptions.Name("period")} to 1 to keep the days.");
    }
}
