using System.Runtime.InteropServices;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Finds the length of a long table's periods and the days on which they end, by a vote that no one place can sway.</summary>
/// <param name="days">The day number of each distinct period.</param>
internal sealed class PeriodSteps(int[] days)
{
    /// <summary>The commonest step between a series' dates, and the shortest of those that are as common.</summary>
    public int? Commonest(IEnumerable<List<LongRow>> series)
    {
        var steps = new Dictionary<int, int>();
        foreach (var rows in series)
        {
            var dates = rows.ConvertAll(row => days[row.Time]);
            dates.RemoveAll(day => day < 0);
            dates.Sort();
            for (var index = 1; index < dates.Count; index++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(steps, dates[index] - dates[index - 1], out _)++;
            }
        }

        steps.Remove(0);
        return steps.Count == 0 ? null : steps.OrderByDescending(step => step.Value).ThenBy(step => step.Key).First().Key;
    }

    /// <summary>The days on which a vintage's periods fall.</summary>
    public PeriodGrid Grid(IEnumerable<List<LongRow>> series, int periodDays, bool absentIsZero)
    {
        var anchor = Anchor(series, periodDays);
        var dated = series.SelectMany(rows => rows).Select(row => days[row.Time]).Where(day => day >= 0 && (day - anchor) % periodDays == 0);
        return absentIsZero && dated.Any() ? new PeriodGrid(anchor, dated.Min(), dated.Max()) : new PeriodGrid(anchor, null, null);
    }

    /// <summary>The day number of a period that is in step with most of the rows.</summary>
    private int Anchor(IEnumerable<List<LongRow>> series, int periodDays)
    {
        var dated = days.Where(day => day >= 0).DistinctBy(day => day % periodDays).ToList();
        if (dated.Count < 2)
        {
            return dated.FirstOrDefault();
        }

        var votes = series.SelectMany(rows => rows).Select(row => days[row.Time]).CountBy(day => day % periodDays).ToDictionary();
        return dated.MaxBy(day => votes.GetValueOrDefault(day % periodDays));
    }
}

/// <summary>The day numbers of a vintage's periods.</summary>
/// <param name="Anchor">Any one of them.</param>
/// <param name="First">The first of any place, where every place is to reach it because its absent rows are zeros; otherwise null.</param>
/// <param name="Last">The last, likewise.</param>
internal sealed record PeriodGrid(int Anchor, int? First, int? Last);
