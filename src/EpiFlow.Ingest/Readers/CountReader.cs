using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;
using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Readers;

/// <summary>Reads deaths, cases, populations and any other counts: finds the tables, chooses one, arranges it and checks it.</summary>
internal sealed class CountReader(string path, SourceKind kind, ReadOptions options)
{
    private const int Week = 7;

    private readonly List<string> _warnings = [];

    public TidyTable Read(IReadOnlyList<Sheet> sheets)
    {
        var layouts = sheets.SelectMany(sheet => Layout.On(sheet, kind, options.Columns)).ToList();
        var chosen = new Chooser(path, layouts, kind, options, _warnings).Choose();
        var first = chosen[0];
        var cumulative = options.Cumulative ?? (kind != SourceKind.Population && first.Says(Vocabulary.Cumulative));
        var checks = new CountChecks(first.Sheet.Position, _warnings);
        var table = Tabulate(chosen, cumulative);
        if (options.IgnoreTotals)
        {
            table = table with { Periods = [.. table.Periods.Select(period => period with { Total = null })] };
        }

        checks.CheckTotals(table);
        checks.WarnOfAgesLeftOut(table);
        checks.WarnIfOldestAreTooFew(table);
        if (kind is not (SourceKind.Counts or SourceKind.Population))
        {
            checks.WarnOfFractions(table);
        }

        table = PerPeriod(table, cumulative, new RunningTotals(first.Sheet.Position, _warnings));
        checks.WarnOfMissing(table);
        var described = new TidyTable(new DataFrame())
        {
            Origin = string.Join(" plus ", chosen.Select(candidate => candidate.Origin)),
            Basis = kind.IsOfDeaths() ? first.Basis : null,
            WasCumulative = cumulative,
            Warnings = [.. _warnings.Distinct()],
        };
        return described.With(table, kind);
    }

    private CountTable Tabulate(IReadOnlyList<Candidate> chosen, bool cumulative)
    {
        var sheet = chosen[0].Sheet;
        var layout = chosen[0].Layout;
        var cells = chosen.SelectMany(candidate => CountCells.Of(candidate, kind, options, _warnings)).ToList();
        var mayBeNames = options.Columns.Cohort is not null || options.Columns.Value.Count > 1
            || (options.Columns.Age is null && Vocabulary.Cohort.IsMatch(layout.Group?.Key ?? ""));
        var grouping = new Grouping(sheet, cells.Select(cell => cell.Label), mayBeNames, _warnings);
        if (!cells.Any(cell => cell.Value is not null && grouping.Of(cell.Label).Group >= 0))
        {
            throw new InputException(path, $"the table at {chosen[0].Origin} has no counts yet.") { TableAbsent = true };
        }

        _warnings.AddRange(layout.Warnings);
        _warnings.AddRange(chosen.Select(TruncationCheck.Of).OfType<string>());
        if (cells.Where(cell => grouping.Of(cell.Label).Group == Grouping.Unknown).Sum(cell => cell.Value) is > 0 and var unknown)
        {
            _warnings.Add($"{sheet.Position}: {Figures.Text(unknown)} of unknown age were left out.");
        }

        return layout.Time is { } time
            ? OverTime(cells, grouping, layout.Panel, time, cumulative)
            : Tabulation.Of(cells, grouping, new CountTable([], PeriodDays: 0, []), allowGaps: false);
    }

    private CountTable OverTime(List<CountCell> cells, Grouping grouping, Panel panel, TimeAxis time, bool cumulative)
    {
        var dated = time.IsDated(options);
        if (!dated && time.Role == TimeRole.Week && kind != SourceKind.Counts)
        {
            throw panel.Sheet.Error(
                time.Main.Heading,
                $"the weeks have numbers but no year. Add dates or a column of years, or set {ReadOptions.Name("year")}.");
        }

        var days = options.Period ?? PeriodDays(time, Tabulation.Spacing(cells));
        var mark = options.DatesMark ?? time.Mark(panel.Title);
        if (kind != SourceKind.Counts)
        {
            WarnOfDoubtfulPeriods(panel.Sheet, days, mark, cells[0].Date);
        }

        if (time.HasDates && mark == DateMark.Start)
        {
            cells = cells.ConvertAll(cell => cell with { Date = cell.Date.AddDays(days - 1) });
        }

        // Running totals lose nothing by a day left out, so long as only the weeks' ends are used.
        var allowGaps = options.AllowGaps || (cumulative && IsSummedToWeeks(days));
        return Tabulation.Of(cells, grouping, new CountTable([], days, []) { Dated = dated }, allowGaps);
    }

    /// <summary>A heading that speaks of weeks outranks the spacing of the dates, unless they are daily.</summary>
    private static int PeriodDays(TimeAxis time, int? spacing) => spacing switch
    {
        not 1 when time.IsWeekly => Week,
        { } days => days,
        null => time.Role == TimeRole.Day ? 1 : Week,
    };

    private void WarnOfDoubtfulPeriods(Sheet sheet, int days, DateMark? mark, DateOnly date)
    {
        if (days is not (1 or Week) && options.Period is null)
        {
            _warnings.Add($"{sheet.Position}: the dates are {days} days apart, which was taken as the length of a period. "
                + $"If some are absent or misread, set {ReadOptions.Name("period")} or {ReadOptions.Name("date_order")}.");
        }

        if (days == Week && mark is null && date.DayOfWeek == DayOfWeek.Monday)
        {
            _warnings.Add($"{sheet.Position}: the dates are Mondays, and were taken as the last days of their weeks. "
                + $"If they are the first, set {ReadOptions.Name("dates_mark")} to start.");
        }
    }

    /// <summary>Daily cases follow the working week, so they are summed to weeks unless the period is set to one day.</summary>
    private bool IsSummedToWeeks(int days) => kind == SourceKind.Cases && days == 1 && options.Period is null;

    private CountTable PerPeriod(CountTable table, bool cumulative, RunningTotals running)
    {
        if (options.Cumulative is null && cumulative)
        {
            running.RefuseIfOftenFalling(table);
        }
        else if (options.Cumulative is null && kind != SourceKind.Counts)
        {
            running.WarnIfNeverFalling(table);
        }

        return table switch
        {
            _ when IsSummedToWeeks(table.PeriodDays) => Weekly(table, cumulative, running),
            _ when cumulative => running.Differences(table),
            _ when kind == SourceKind.Deaths => running.WithoutYearToDate(table),
            _ => table,
        };
    }

    private CountTable Weekly(CountTable table, bool cumulative, RunningTotals running)
    {
        var first = table.Periods[0].End;
        var weekEnd = first.AddDays((options.WeekEnds ?? DayOfWeek.Friday) - first.DayOfWeek);
        var weeks = cumulative ? table.Thin(Week, weekEnd) : table.Lengthen(Week, weekEnd);
        if (cumulative && weeks.Periods.Count > 0)
        {
            weeks = weeks with { Periods = [.. running.Differences(weeks).Periods.Skip(1).SkipWhile(period => period.IsEmpty)] };
        }

        return weeks.Periods.Count > 0
            ? weeks
            : throw new InputException(
                path, $"the daily cases cover no whole week. Set {ReadOptions.Name("period")} to 1 to keep the days.");
    }
}
