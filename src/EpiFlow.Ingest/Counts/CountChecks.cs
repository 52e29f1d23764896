using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Checks a table of counts against its own totals and against the ways in which such tables mislead.</summary>
internal sealed class CountChecks(string place, ICollection<string> warnings)
{
    /// <summary>
    /// Publishers leave people of unknown age out of the bands, so these may fall short of the total by this share or by two.
    /// </summary>
    private const double Shortfall = 0.01;

    /// <summary>Rounding can put bands over their total by this share, and counts over time by no more than two.</summary>
    private const double Excess = 0.002;

    /// <summary>A last band that reaches this age leaves nobody out.</summary>
    private const int OldestClosed = 99;

    private const int RisesThatLookCumulative = 10;

    public void CheckTotals(CountTable table)
    {
        var mostOver = table.PeriodDays == 0 ? double.MaxValue : 2;
        var differing =
            table.Periods.Where(period => period.Remainder < -1e-6 || (period.Remainder > 1e-6 && !period.Values.Contains(null))).ToList();
        if (differing.Find(period => -period.Remainder > Math.Min(Excess * period.Total ?? 0, mostOver)
            || period.Remainder > Math.Max(2, Shortfall * period.Total ?? 0)) is { } wrong)
        {
            throw new InputException(place, $"{Difference(wrong)}. Correct the file or download it again; "
                + $"if the total is of something else, set {ReadOptions.Name("ignore_totals")}.");
        }

        if (differing.Count > 0)
        {
            warnings.Add(
                $"{place}: "
                    + $"{Difference(differing[0])}{(differing.Count > 1 ? $"; {differing.Count} periods differ slightly in all" : "")}.");
        }

        string Difference(PeriodCounts period) => $"the counts{(table.PeriodDays > 0 ? $" for {table.Text(period.End)}" : "")} add up to "
            + $"{Figures.Text(period.Values.Sum() ?? 0)}, but the file's total is {Figures.Text(period.Total!.Value)}";
    }

    /// <summary>A year-to-date column follows the newest week, where it may stand under the next week's date.</summary>
    public CountTable WithoutYearToDate(CountTable table)
    {
        var earlier = table.Periods.SkipLast(1).ToList();
        var last = table.Periods[^1];
        if (table.Groups.Count < 3 || earlier.Count(period => period.Values.Sum() > 0) < 3 || last.Values.Count(value => value > 0) < 3
            || last.Values.Where((value, group) => (value ?? 0) != earlier.Sum(period => period.Values[group])).Any())
        {
            return table;
        }

        warnings.Add($"{place}: the counts under {table.Text(last.End)} are the sums of all before them, and were left out as a total.");
        return table with { Periods = earlier };
    }

    /// <summary>Counts per period from running totals. What came before the first is unknown, unless that total is 0.</summary>
    public CountTable Differences(CountTable table)
    {
        var first = table.Periods[0];
        var periods = table.Periods.Zip(table.Periods.Skip(1), (before, after) => new PeriodCounts(
                after.End, [.. after.Values.Zip(before.Values, (now, then) => now - then)], after.Total - before.Total))
            .Prepend(new PeriodCounts(first.End, [.. first.Values.Select(value => value == 0 ? value : null)]))
            .ToList();
        if (periods.FindAll(period => period.Values.Any(value => value < 0)) is [var falling, ..] all)
        {
            warnings.Add($"{place}: a running total falls in {Figures.Count(all.Count, "period")}, first on {table.Text(falling.End)}. "
                + "Those counts were read as missing.");
        }

        return table with
        {
            Periods = periods.ConvertAll(period => period.Values.Any(value => value < 0)
                ? new PeriodCounts(period.End, [.. period.Values.Select(value => value < 0 ? null : value)])
                : period),
        };
    }

    /// <summary>A word in a title is not enough to make running totals of counts that often fall.</summary>
    public void CheckRunning(CountTable table)
    {
        var sums = table.Periods.Select(period => period.Sum).OfType<double>().ToList();
        if (sums.Zip(sums.Skip(1)).Count(step => step.Second < step.First) is > 1 and var falls && 4 * falls > sums.Count)
        {
            throw new InputException(place, $"the labels speak of running totals, but the counts fall {falls} times. "
                + $"Set {ReadOptions.Name("cumulative")} to true or false to say which they are.");
        }
    }

    /// <summary>The youngest or oldest band leaves no gap when it is deleted or its label is not understood.</summary>
    public void WarnOfAgesLeftOut(CountTable table)
    {
        if (table.Ages is [var first, ..] ages && (first.From > 0 || ages[^1].To < OldestClosed))
        {
            warnings.Add($"{place}: the age bands cover only {new AgeBand(first.From, ages[^1].To)}. "
                + "If the file has other ages, label them like 0-4 or 90+.");
        }
    }

    public void WarnOfFractions(CountTable table)
    {
        if (table.Periods.SelectMany(period => period.Values).FirstOrDefault(value => value % 1 > 0) is { } fraction)
        {
            warnings.Add($"{place}: {Figures.Text(fraction)} is not a whole number. Check that these are counts, not rates or averages.");
        }
    }

    public void WarnIfCumulative(CountTable table)
    {
        var steps = table.Periods.Zip(table.Periods.Skip(1)).ToList();
        if (steps.Count(step => step.Second.Values.Sum() > step.First.Values.Sum()) >= RisesThatLookCumulative
            && !steps.Any(step => step.Second.Values.Zip(step.First.Values).Any(pair => pair.First < pair.Second)))
        {
            warnings.Add(
                $"{place}: the counts never fall, as running totals would not. "
                    + $"Set {ReadOptions.Name("cumulative")} to true or false to say which.");
        }
    }

    public void WarnOfMissing(CountTable table)
    {
        if (table.Periods.FirstOrDefault(period => period.Values.Contains(null)) is { } first)
        {
            var count = table.Periods.Sum(period => period.Values.Count(value => value is null));
            warnings.Add($"{place}: {Figures.Count(count, "count")} read as missing, not as zero; the first is "
                + $"'{table.Groups[Array.IndexOf(first.Values, null)].Name}'"
                + $"{(table.PeriodDays > 0 ? $" on {table.Text(first.End)}" : "")}.");
        }
    }
}
