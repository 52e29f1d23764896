using System.Runtime.InteropServices;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Finds the length of a long table's periods and the days on which they end, by a vote that no one place can sway.</summary>
/// <param name="days">The day number of each distinct period.</param>
internal sealed class PeriodSteps(int[] days)
{
    /// <summary>Once this many steps between dates have been seen, more would not change which is commonest.</summary>
    private const int EnoughVotes = 100_000;

    /// <summary>The commonest step between a series' dates, and the shortest of those that are as common.</summary>
    public int? Commonest(IEnumerable<List<LongRow>> series)
    {
        var steps = new Dictionary<int, int>();
        foreach (var rows in series.TakeWhile(_ => steps.Sum(step => step.Key > 0 ? step.Value : 0) < EnoughVotes))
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

    /// <summary>The periods of a vintage.</summary>
    public PeriodGrid Grid(IEnumerable<List<LongRow>> series, int periodDays, bool absentIsZero)
    {
        var anchor = Anchor(series, periodDays);
        var periods = Array.ConvertAll(days, day => day >= 0 && (day - anchor) % periodDays == 0 ? day / periodDays : PeriodGrid.None);
        var grid = new PeriodGrid(anchor, periods);
        var dated = series.SelectMany(rows => rows).Select(row => periods[row.Time]).Where(period => period != PeriodGrid.None);
        return absentIsZero && dated.Any() ? grid with { First = dated.Min(), Last = dated.Max() } : grid;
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

/// <summary>Numbers a vintage's periods consecutively.</summary>
/// <param name="Anchor">The day number of any one of them.</param>
/// <param name="Periods">The number of each of the table's distinct periods; <see cref="None"/> for one that is out of step.</param>
internal sealed record PeriodGrid(int Anchor, int[] Periods)
{
    public const int None = -1;

    /// <summary>The first period of any place, where every place is to reach it because its absent rows are zeros.</summary>
    public int? First { get; init; }

    /// <summary>The last period, likewise.</summary>
    public int? Last { get; init; }
}
