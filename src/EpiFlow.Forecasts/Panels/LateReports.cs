using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Panels;

/// <summary>What one region's newest periods still lack, newest first.</summary>
/// <param name="LogFactors">The log of the factor that completes each.</param>
/// <param name="Variances">The variance of that log: how far revisions have strayed from it.</param>
internal sealed record Shortfall(double[] LogFactors, double[] Variances)
{
    /// <summary>For a period of any age, where the newest has age 0.</summary>
    public double VarianceAt(int age) => age < Variances.Length ? Variances[age] : 0;
}

/// <summary>
/// Corrects late reports. A period of a given age lacks what periods of that age lacked in earlier releases, measured against today's
/// values once those are completed in turn. Each region's estimate is drawn toward that of all regions, the more so the smaller it is.
/// </summary>
internal static class LateReports
{
    private const int MaxReleases = 12;

    /// <summary>Added to both counts of a ratio, so that a small count cannot give a large one.</summary>
    private const double Offset = 2;

    private const double HalfLifeReleases = 4;

    /// <summary>The weight of all regions' shortfall in one region's, in releases.</summary>
    private const double SharedReleases = 2;

    /// <summary>The weight of no shortfall at all in all regions', in releases of one region.</summary>
    private const double PriorReleases = 0.3;

    /// <summary>A release counts half where the region's count was this.</summary>
    private const double HalfWeightCount = 20;

    /// <summary>A revision counts as if it were no further than this from the region's median, in logs.</summary>
    private const double MaxDeviation = 0.2;

    private const double MaxSquare = 0.25;
    private const int CorrectedDays = 28;

    /// <summary>A shortfall for each region, whose counts are its values divided by its unit.</summary>
    public static Shortfall[] Estimate(IReadOnlyList<RegionHistory> regions, IReadOnlyList<double> units, int periodDays)
    {
        var ages = Math.Max(CorrectedDays / periodDays, 2);
        Shortfall[] shortfalls = [.. regions.Select(_ => new Shortfall(new double[ages], new double[ages]))];
        for (var age = ages - 1; age >= 0; age--)
        {
            var revisions = regions.Select((region, r) => Revisions(region, units[r], age, shortfalls[r])).ToList();
            double[] weights = [.. revisions.Select(own => own.Sum(revision => revision.Weight))];
            double[] means = [.. revisions.Select(RobustMean)];
            var shared = weights.Zip(means, (weight, mean) => weight * mean).Sum() / (weights.Sum() + PriorReleases);
            for (var r = 0; r < regions.Count; r++)
            {
                var factor = ((weights[r] * means[r]) + (SharedReleases * shared)) / (weights[r] + SharedReleases);
                var squares = revisions[r].Sum(revision => revision.Weight * Math.Min(Math.Pow(revision.LogRatio - factor, 2), MaxSquare));
                shortfalls[r].LogFactors[age] = factor;
                shortfalls[r].Variances[age] = squares / (weights[r] + 1);
            }
        }

        return shortfalls;
    }

    private static List<Revision> Revisions(RegionHistory region, double unit, int age, Shortfall older)
    {
        List<Revision> revisions = [];
        foreach (var (rank, release) in region.EarlierReleases.Where(release => release.PeriodsBehind > 0).Take(MaxReleases).Index())
        {
            // A release whose older values changed too has since been rewritten, and says little of late reports.
            if (Compare(release, age) is { } revision)
            {
                var rewriting = Compare(release, older.LogFactors.Length)?.LogRatio ?? 0;
                var trust = Math.Pow(0.5, rank / HalfLifeReleases) / (1 + Math.Pow(rewriting / MaxDeviation, 2));
                revisions.Add(revision with { Weight = revision.Weight * trust });
            }
        }

        return revisions;

        Revision? Compare(EarlierRelease release, int ageThen)
        {
            var ageNow = release.PeriodsBehind + ageThen;
            if (ageThen >= release.NewestFirst.Length || ageNow >= region.Values.Length
                || release.NewestFirst[ageThen] is not (>= 0 and var then) || region.Values[^(ageNow + 1)] is not (>= 0 and var now))
            {
                return null;
            }

            var complete = now / unit * Math.Exp(older.LogFactors.ElementAtOrDefault(ageNow));
            return new Revision(Math.Log((complete + Offset) / ((then / unit) + Offset)), complete / (complete + HalfWeightCount));
        }
    }

    private static double RobustMean(List<Revision> revisions)
    {
        var total = revisions.Sum(revision => revision.Weight);
        if (total == 0)
        {
            return 0;
        }

        var below = 0.0;
        var median = revisions.OrderBy(revision => revision.LogRatio).First(revision => (below += revision.Weight) >= total / 2).LogRatio;
        var deviations = revisions.Sum(revision => revision.Weight * Math.Clamp(revision.LogRatio - median, -MaxDeviation, MaxDeviation));
        return median + (deviations / total);
    }

    private sealed record Revision(double LogRatio, double Weight);
}
