using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Sources.Releases;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>How a whole release departs from the one before it.</summary>
/// <param name="Factor">The typical ratio between their counts for a date, the larger over the smaller.</param>
/// <param name="Shift">For shifted dates, how many periods later they are.</param>
internal sealed record ReleaseFault(FindingKind Kind, bool SetAside, double Factor, int Shift = 0);

/// <summary>
/// Compares a release's history with the previous one's. The distance between them is the median absolute log ratio of their totals,
/// which ordinary revisions of a few periods leave near zero.
/// </summary>
internal static class ReleaseComparison
{
    private const double RewriteCautionFactor = 1.2;
    private const double RewriteSetAsideFactor = 1.8;

    /// <summary>Dates are shifted if moving them back leaves under this share of the distance.</summary>
    private const double ShiftedShare = 0.25;
    private const double MinShiftDistance = 0.02;
    private const int MaxShift = 7;

    private const int ComparedPeriods = 26;
    private const int MinComparedPeriods = 3;

    /// <summary>A release's newest periods are expected to be revised, so they are no sign of a rewrite.</summary>
    private const int UnsettledPeriods = 2;

    /// <param name="older">The release before the previous one, if there is one.</param>
    public static ReleaseFault? Find(CountTable counts, CountTable previous, ReleaseTotals? older)
    {
        var unit = new JudgedSeries(counts, group: null).Unit;
        var before = previous.Periods.Reverse().Select(period => (period.End, Total(period))).ToList();
        if (Distance(counts, before, shift: 0, unit) is not (> MinShiftDistance and var distance))
        {
            return null;
        }

        // A release that returns to the history of the one before last puts a bad release right.
        var olderTotals = older?.Totals.Select((total, lag) => (older.LastDate.AddDays(-lag * counts.PeriodDays), total)).ToList() ?? [];
        if (Distance(counts, olderTotals, shift: 0, unit) < Distance(previous, olderTotals, shift: 0, unit) / 2)
        {
            return null;
        }

        var shift = Enumerable.Range(-MaxShift, (2 * MaxShift) + 1).MinBy(each => Distance(counts, before, each, unit) ?? distance);
        if (Distance(counts, before, shift, unit) < ShiftedShare * distance)
        {
            return new ReleaseFault(FindingKind.Shift, SetAside: true, Math.Exp(distance), shift);
        }

        var factor = Math.Exp(Distance(counts, before.Skip(UnsettledPeriods), shift: 0, unit) ?? 0);
        return factor > RewriteCautionFactor ? new ReleaseFault(FindingKind.Rewrite, factor > RewriteSetAsideFactor, factor) : null;
    }

    /// <summary>Suppressed small counts are left out of a total, as they would be of the other release's.</summary>
    private static double? Total(PeriodCounts period) => period.Sum ?? (period.IsEmpty ? null : period.Values.Sum());

    /// <summary>Null where too few periods are large enough to compare.</summary>
    /// <param name="before">The other release's totals, newest first.</param>
    private static double? Distance(CountTable counts, IEnumerable<(DateOnly End, double? Total)> before, int shift, double unit)
    {
        List<double> ratios = [];
        foreach (var (end, total) in before.TakeWhile(_ => ratios.Count < ComparedPeriods))
        {
            var period = counts.Ending(end.AddDays(shift * counts.PeriodDays));
            if (period is not null && Total(period) / unit is >= 0 and var now && total / unit is >= 0 and var then
                && Math.Max(now, then) >= Deviation.MinDifference)
            {
                ratios.Add(Math.Abs(Math.Log((now + 1) / (then + 1))));
            }
        }

        return ratios.Count >= MinComparedPeriods ? ratios.Median() : null;
    }
}
