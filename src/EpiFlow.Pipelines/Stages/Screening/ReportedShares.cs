using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Sources.Releases;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>What share of a period's count earlier releases held, by its lag: the periods from it to that release's end.</summary>
internal sealed class ReportedShares(CountTable counts, IReadOnlyList<ReleaseTotals> releases)
{
    private const double MinShare = 0.05;

    /// <summary>With fewer, one bad release would set the median.</summary>
    private const int MinReleases = 3;

    /// <summary>The median share, or 1 where too few releases show it.</summary>
    public double Typical(int lag)
    {
        double[] shares = [.. releases.Select(release => Share(release, lag)).OfType<double>()];
        return shares.Length >= MinReleases ? Math.Clamp(shares.Median(), MinShare, 1) : 1;
    }

    /// <summary>
    /// The releases without the totals that were later corrected by a large factor. Those were mistakes rather than late reports, and
    /// would spoil every estimate of completeness for as long as their release is remembered.
    /// </summary>
    public IReadOnlyList<ReleaseTotals> WithoutMistakes() =>
    [
        .. releases.Select(release => release with
        {
            Totals = [.. release.Totals.Select((total, lag) => IsMistake(Share(release, lag), lag) ? null : total)],
        }),
    ];

    // Nearly every share is close to 1, and for those the median need not be worked out.
    private bool IsMistake(double? share, int lag) => share > Deviation.ExtremeFactor
        || (share < 1 / Deviation.ExtremeFactor && releases.Count >= MinReleases && share < Typical(lag) / Deviation.ExtremeFactor);

    private double? Share(ReleaseTotals release, int lag)
    {
        var present = counts.Ending(release.LastDate.AddDays(-lag * counts.PeriodDays))?.Sum;
        return present >= Deviation.MinDifference ? release.Totals.ElementAtOrDefault(lag) / present : null;
    }
}
