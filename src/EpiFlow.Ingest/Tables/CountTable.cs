using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Tables;

/// <summary>
/// Counts over consecutive periods of equal length, by group. A table without periods, such as a population, has one of no days.
/// </summary>
/// <param name="Groups">Age bands in order and without gaps, or named cohorts.</param>
/// <param name="PeriodDays">The days in a period.</param>
/// <param name="Periods">The counts, in order.</param>
internal sealed record CountTable(IReadOnlyList<Group> Groups, int PeriodDays, IReadOnlyList<PeriodCounts> Periods)
{
    /// <summary>The nominal date of day 0 in a file that numbers its days.</summary>
    public static DateOnly DayZero { get; } = new(2000, 1, 1);

    /// <summary>False where the dates are nominal.</summary>
    public bool Dated { get; init; } = true;

    /// <summary>The groups' ages; null for named cohorts.</summary>
    public AgeBand[]? Ages => Groups.All(group => group.Ages is not null) ? [.. Groups.Select(group => group.Ages!.Value)] : null;

    /// <summary>A sum is known only if all of its terms are.</summary>
    public static double? Sum(IEnumerable<double?> terms) => terms.Aggregate((double?)0, (sum, term) => sum + term);

    /// <summary>A date as the file would give it.</summary>
    public string Text(DateOnly date) => Dated ? Figures.Text(date) : $"day {Figures.Text(date.DayNumber - DayZero.DayNumber)}";

    /// <summary>The period that ends on a date, if there is one.</summary>
    public PeriodCounts? Ending(DateOnly date)
    {
        if (Periods.Count == 0)
        {
            return null;
        }

        var index = Math.DivRem(date.DayNumber - Periods[0].End.DayNumber, PeriodDays, out var rest);
        return rest == 0 && index >= 0 && index < Periods.Count ? Periods[index] : null;
    }

    /// <summary>Adds groups together. The total stays only if no group is left out.</summary>
    public CountTable Merge(IReadOnlyList<(Group Group, int[] Members)> merged)
    {
        var isWhole = merged.Sum(entry => entry.Members.Length) == Groups.Count;
        return this with { Groups = [.. merged.Select(entry => entry.Group)], Periods = [.. Periods.Select(Merged)] };

        PeriodCounts Merged(PeriodCounts period) => new(
            period.End,
            [.. merged.Select(entry => Sum(entry.Members.Select(member => period.Values[member])))],
            isWhole ? period.Total : null);
    }

    /// <summary>Adds age bands up to wider ones, each of which is made of whole bands.</summary>
    public CountTable Merge(IEnumerable<AgeBand> bands)
    {
        return Merge([.. bands.Select(band => (Group.Of(band), Members(band)))]);

        int[] Members(AgeBand band) => [.. Enumerable.Range(0, Groups.Count).Where(group => band.Contains(Groups[group].Ages!.Value))];
    }

    /// <summary>
    /// Sums periods into longer ones, of which one ends on <paramref name="anchor"/>. Part of one at either end is left out.
    /// </summary>
    public CountTable Lengthen(int days, DateOnly anchor)
    {
        var parts = days / PeriodDays;
        var ends = Enumerable.Range(0, Periods.Count)
            .Where(i => i + 1 >= parts && (Periods[i].End.DayNumber - anchor.DayNumber) % days == 0);
        return this with { PeriodDays = days, Periods = [.. ends.Select(end => Together([.. Periods.Skip(end + 1 - parts).Take(parts)]))] };

        PeriodCounts Together(PeriodCounts[] run) => new(
            run[^1].End, [.. Groups.Select((_, group) => Sum(run.Select(period => period.Values[group])))],
            Sum(run.Select(period => period.Total)));
    }

    /// <summary>Keeps the values at the ends of longer periods, as suits levels and running totals.</summary>
    public CountTable Thin(int days, DateOnly anchor) =>
        this with { PeriodDays = days, Periods = [.. Periods.Where(period => (period.End.DayNumber - anchor.DayNumber) % days == 0)] };
}

/// <param name="End">The period's last day.</param>
/// <param name="Values">The count of each group; null where missing.</param>
/// <param name="Total">The file's own total of the groups, if it gives one.</param>
internal sealed record PeriodCounts(DateOnly End, double?[] Values, double? Total = null)
{
    public bool IsEmpty => Values.All(value => value is null);

    /// <summary>All groups together, where that is known.</summary>
    public double? Sum => Total ?? CountTable.Sum(Values);

    /// <summary>What the total leaves for the missing counts.</summary>
    public double? Remainder => Total - Values.Sum();
}
