using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>What it means when a file has no row for a period. A group or part that lacks a row is missing unless it is zero.</summary>
internal enum AbsentRows
{
    Error,
    Missing,
    Zero,
}

/// <summary>Arranges cells by period and group, refusing any that is given twice and any period that is left out.</summary>
internal static class Tabulation
{
    /// <param name="cells">At least one of them has a value.</param>
    /// <param name="grouping">Where their labels belong.</param>
    /// <param name="shape">An empty table with the length of period, or 0 where the dates must show it.</param>
    /// <param name="absent">What a row that is absent means.</param>
    public static CountTable Of(List<CountCell> cells, Grouping grouping, CountTable shape, AbsentRows absent)
    {
        var last = cells.Where(cell => cell.Value is not null && grouping.Of(cell.Label).Group >= 0).Max(cell => cell.Date);
        var byDate = cells.Where(cell => cell.Date <= last).ToLookup(cell => cell.Date);
        var dates = byDate.Select(date => date.Key).Order().ToList();
        foreach (var (before, after) in dates.Zip(dates.Skip(1)))
        {
            CheckStep(before, byDate[after].First(), shape, allowGaps: absent != AbsentRows.Error);
        }

        var days = shape.PeriodDays;
        var count = days == 0 ? 1 : ((last.DayNumber - dates[0].DayNumber) / days) + 1;
        if ((long)count * grouping.Groups.Count > Limits.Counts)
        {
            throw new InputException(
                cells[0].Sheet.Position, $"the table would have more than the limit of {Limits.Counts} counts. Check its dates.");
        }

        // A count is the sum over every sex or region, and over every label of its group. It is missing if any term is.
        var parts = cells.DistinctBy(cell => cell.Part).Count();
        var labels = cells.Select(cell => grouping.Of(cell.Label)).Distinct().CountBy(place => place.Group).ToDictionary();
        var ends = Enumerable.Range(0, count).Select(index => dates[0].AddDays(index * days));
        return shape with { Groups = grouping.Groups, Periods = [.. ends.Select(Period)] };

        PeriodCounts Period(DateOnly end)
        {
            RefuseRepeats(byDate[end], grouping, shape);
            var terms = byDate[end].ToLookup(cell => grouping.Of(cell.Label).Group, cell => cell.Value);
            var total = Sum(Grouping.Total) - (terms[Grouping.Unknown].Sum() ?? 0);
            return new(end, [.. grouping.Groups.Select((_, group) => Sum(group))], total);

            double? Sum(int group)
            {
                var isComplete = terms[group].Count() == parts * labels.GetValueOrDefault(group, 1);
                return isComplete || (absent == AbsentRows.Zero && group != Grouping.Total) ? CountTable.Sum(terms[group]) : null;
            }
        }
    }

    private static void CheckStep(DateOnly before, CountCell next, CountTable shape, bool allowGaps)
    {
        var step = next.Date.DayNumber - before.DayNumber;
        var days = shape.PeriodDays;
        var earlier = shape.Text(before);
        var later = shape.Text(next.Date);
        if (step % days != 0)
        {
            throw next.Error($"{later} is {Figures.Count(step, "day")} after {earlier}, but the periods are {days} days long. "
                + $"Correct the date, or set {ReadOptions.Name("period")}.");
        }

        if (step > days && !allowGaps)
        {
            var more = step > 2 * days ? $", with the {(step / days) - 2} after it" : "";
            throw next.Error($"the {Noun(days)} {shape.Text(before.AddDays(days))} is absent{more}: {earlier} is followed by {later}. "
                + $"Add it, or set {ReadOptions.Name("allow_gaps")} if it is not known "
                + $"or {ReadOptions.Name("absent_is_zero")} if it is 0.");
        }
    }

    private static string Noun(int days) => days switch { 1 => "entry for", 7 => "week ending", _ => "period ending" };

    private static void RefuseRepeats(IEnumerable<CountCell> cells, Grouping grouping, CountTable shape)
    {
        var seen = new Dictionary<(Placement, string), CountCell>();
        foreach (var cell in cells.Where(cell => grouping.Of(cell.Label).Group is >= 0 or Grouping.Total))
        {
            var key = (grouping.Of(cell.Label), cell.Part);
            if (!seen.TryAdd(key, cell))
            {
                var when = shape.PeriodDays == 0 ? "" : $" on {shape.Text(cell.Date)}";
                throw cell.Error($"{cell.Label.Quoted}{when} is given twice, here and at {seen[key].Sheet.Address(seen[key].Cell)}. "
                    + $"Remove one or, if a column tells them apart, name it in 'filters' (--filter) or {ReadOptions.Name("sum")}.");
            }
        }
    }
}
