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

    /// <summary>A release's newest periods are expected to be revised, so they are not compared.</summary>
    private const int UnsettledPeriods = 2;

    /// <param name="older">The release before the previous one, if there is one.</param>
    public static ReleaseFault? Find(CountTable counts, CountTable previous, ReleaseTotals? older)
    {
        var before = Settled(previous.Periods.Select(period => period.End), previous.Periods.Select(Total));
        var unit = new CountSeries(counts, group: null).Unit;
        if (Distance(counts, before, shift: 0, unit) is not (> MinShiftDistance and var distance))
        {
            return null;
        }

        // A release that returns to the history of the one before last puts a bad release right.
        var olderTotals = older is null ? [] : Settled(older, counts.PeriodDays);
        if (Distance(counts, olderTotals, shift: 0, unit) < Distance(previous, olderTotals, shift: 0, unit) / 2)
        {
            return null;
        }

        var factor = Math.Exp(distance);
        var shift = Enumerable.Range(-MaxShift, (2 * MaxShift) + 1).MinBy(each => Distance(counts, before, each, unit) ?? distance);
        if (Distance(counts, before, shift, unit) < ShiftedShare * distance)
        {
            return new ReleaseFault(FindingKind.Shift, SetAside: true, factor, shift);
        }

        return factor > RewriteCautionFactor ? new ReleaseFault(FindingKind.Rewrite, factor > RewriteSetAsideFactor, factor) : null;
    }

    /// <summary>Suppressed small counts are left out of a total, as they would be of the other release's.</summary>
    private static double? Total(PeriodCounts period) => period.Sum ?? (period.IsEmpty ? null : period.Values.Sum());

    private static List<(DateOnly End, double? Total)> Settled(IEnumerable<DateOnly> ends, IEnumerable<double?> totals) =>
        [.. ends.Zip(totals).Reverse().Skip(UnsettledPeriods)];

    private static List<(DateOnly End, double? Total)> Settled(ReleaseTotals release, int periodDays) =>
        Settled(release.Totals.Select((_, lag) => release.LastDate.AddDays(-lag * periodDays)).Reverse(), Enumerable.Reverse(release.Totals));

    /// <summary>Null where too few periods are large enough to compare.</summary>
    /// <param name="before">The other release's totals, newest first.</param>
    private static double? Distance(CountTable counts, List<(DateOnly End, double? Total)> before, int shift, double unit)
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
