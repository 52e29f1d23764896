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
            dates.RemoveAll(day => day == LongPeriods.None);
            dates.Sort();
            for (var index = 1; index < dates.Count; index++)
            {
                CollectionsMarshal.GetValueRefOrAddDefault(steps, dates[index] - dates[index - 1], out _)++;
            }
        }

        steps.Remove(0);
        return steps.Count == 0 ? null : steps.OrderByDescending(step => step.Value).ThenBy(step => step.Key).First().Key;
    }

    /// <summary>The day number of a period that is in step with most of the rows.</summary>
    public int Anchor(IEnumerable<List<LongRow>> series, int periodDays)
    {
        var dated = days.Where(day => day != LongPeriods.None).DistinctBy(day => day % periodDays).ToList();
        if (dated.Count < 2)
        {
            return dated.FirstOrDefault();
        }

        var votes = series.SelectMany(rows => rows).Select(row => days[row.Time]).CountBy(day => day % periodDays).ToDictionary();
        return dated.MaxBy(day => votes.GetValueOrDefault(day % periodDays));
    }
}
