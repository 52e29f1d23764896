using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Counts;

/// <summary>Tells running totals from counts per period, and turns the one into the other.</summary>
internal sealed class RunningTotals(string place, ReadLog log)
{
    /// <summary>Fewer rises in a row than this are common in any growing epidemic.</summary>
    private const int MinRises = 8;

    /// <summary>Unlabelled counts that fall once in this many rises, or less, may be running totals with corrections.</summary>
    private const int RisesPerFall = 10;

    /// <summary>One series must add up to this many to show by itself that its last count is a sum.</summary>
    private const int MinLoneSum = 100;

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

    /// <summary>Counts are never differenced on this evidence alone, since a level or a long rise looks the same.</summary>
    public void WarnIfHardlyFalling(CountTable table)
    {
        var periods = table.Periods.Where(period => !period.IsEmpty).ToList();
        var steps = periods.Zip(periods.Skip(1), (before, after) => Difference(before, after).Values).ToList();
        var rises = steps.Count(step => step.Sum() > 0);
        var falls = steps.Count(step => step.Any(change => change < 0));
        if (rises >= MinRises && falls <= Math.Max(1, rises / RisesPerFall))
        {
            log.Warn(place, $"the counts {(falls == 0 ? "never" : "hardly ever")} fall, so they may be running totals. "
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
            log.Warn(place, $"a running total falls in {Figures.Count(all.Count, "period")}, first on {table.Text(falling.End)}. "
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
            && (last.Values.Count(value => value > 0) >= MinTermsOfSum || (last.Sum >= MinLoneSum && !IsGrowing(earlier)))
            && last.Values.Index().All(count => (count.Item ?? 0) == earlier.Sum(period => period.Values[count.Index]));
        if (!isSum)
        {
            return table;
        }

        log.LeftOut(place, $"the counts under {table.Text(last.End)} are the sums of all before them, and were left out as a total");
        return table with { Periods = earlier };
    }

    /// <summary>Counts that double every period are each the sum of all before them.</summary>
    private static bool IsGrowing(List<PeriodCounts> periods) => periods[^1].Sum == periods.SkipLast(1).Sum(period => period.Sum);

    private static PeriodCounts Difference(PeriodCounts before, PeriodCounts after) =>
        new(after.End, [.. after.Values.Zip(before.Values, (now, then) => now - then)], after.Total - before.Total);
}
