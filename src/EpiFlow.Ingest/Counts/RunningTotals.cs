using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Tells running totals from counts per period, and turns the one into the other.</summary>
internal sealed class RunningTotals(string place, ICollection<string> warnings)
{
    private const int MinRises = 10;

    /// <summary>Corrections make a running total fall now and then, but not in more than this share of its periods.</summary>
    private const double MaxFalling = 0.25;

    /// <summary>Fewer groups or periods than this can add up to the last period by chance.</summary>
    private const int MinTermsOfSum = 3;

    /// <summary>A word in a title is not enough to make running totals of counts that often fall.</summary>
    public void RefuseIfOftenFalling(CountTable table)
    {
        var sums = table.Periods.Select(period => period.Sum).OfType<double>().ToList();
        var falls = sums.Zip(sums.Skip(1)).Count(step => step.Second < step.First);
        if (falls > Math.Max(1, MaxFalling * sums.Count))
        {
            throw new InputException(place, $"the labels speak of running totals, but the counts fall {falls} times. "
                + $"Set {ReadOptions.Name("cumulative")} to true or false to say which they are.");
        }
    }

    public void WarnIfNeverFalling(CountTable table)
    {
        var steps = table.Periods.Zip(table.Periods.Skip(1), (before, after) => new { Before = before.Values, After = after.Values })
            .ToList();
        var rises = steps.Count(step => step.After.Sum() > step.Before.Sum());
        var falls = steps.Any(step => step.Before.Zip(step.After).Any(count => count.Second < count.First));
        if (rises >= MinRises && !falls)
        {
            warnings.Add($"{place}: the counts never fall, as running totals would not. "
                + $"Set {ReadOptions.Name("cumulative")} to true or false to say which.");
        }
    }

    /// <summary>Counts per period from running totals. What came before the first is unknown, unless that total is 0.</summary>
    public CountTable Differences(CountTable table)
    {
        var first = table.Periods[0];
        var periods = table.Periods.Zip(table.Periods.Skip(1), Difference)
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

    /// <summary>A year-to-date column follows the newest week, where it may stand under the next week's date.</summary>
    public CountTable WithoutYearToDate(CountTable table)
    {
        var earlier = table.Periods.SkipLast(1).ToList();
        var last = table.Periods[^1];
        var isSum = earlier.Count(period => period.Values.Sum() > 0) >= MinTermsOfSum
            && last.Values.Count(value => value > 0) >= MinTermsOfSum
            && last.Values.Index().All(count => (count.Item ?? 0) == earlier.Sum(period => period.Values[count.Index]));
        if (!isSum)
        {
            return table;
        }

        warnings.Add($"{place}: the counts under {table.Text(last.End)} are the sums of all before them, and were left out as a total.");
        return table with { Periods = earlier };
    }

    private static PeriodCounts Difference(PeriodCounts before, PeriodCounts after) =>
        new(after.End, [.. after.Values.Zip(before.Values, (now, then) => now - then)], after.Total - before.Total);
}
