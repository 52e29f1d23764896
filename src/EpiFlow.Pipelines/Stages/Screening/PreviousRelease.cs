using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>The release before the one in use, rebuilt from the present counts by undoing their revisions.</summary>
internal static class PreviousRelease
{
    /// <summary>Its periods have the same indices as the present ones. Null where there is none, or its dates do not line up.</summary>
    public static CountTable? Of(SourceData source, CountTable counts)
    {
        if (source.PreviousLastDate is not { } last || counts.Ending(last) is null)
        {
            return null;
        }

        var revisions = source.Revisions.ToLookup(revision => revision.PeriodEnd);
        var groups = counts.Groups.Select(group => group.Name).ToList();
        var periods = counts.Periods.TakeWhile(period => period.End <= last)
            .Select(period => revisions.Contains(period.End) ? Unrevised(period, revisions[period.End], groups) : period);
        return counts with { Periods = [.. periods] };
    }

    /// <summary>The totals of the releases before it, newest first.</summary>
    public static IReadOnlyList<ReleaseTotals> Older(SourceData source) =>
        [.. source.EarlierReleases.Where(release => release.LastDate < source.PreviousLastDate)];

    /// <summary>
    /// Where the releases have different age bands, a revision is of several groups together, and only the total is known.
    /// </summary>
    private static PeriodCounts Unrevised(PeriodCounts period, IEnumerable<Revision> revisions, List<string> groups)
    {
        double?[] values = [.. period.Values];
        foreach (var revision in revisions)
        {
            var group = groups.IndexOf(revision.Group);
            if (group < 0)
            {
                var change = CountTable.Sum(revisions.Select(each => each.After - each.Before));
                return new PeriodCounts(period.End, new double?[values.Length], period.Sum - change);
            }

            values[group] = revision.Before;
        }

        return new PeriodCounts(period.End, values, period.Remainder == 0 ? values.Sum() : null);
    }
}
