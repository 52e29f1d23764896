using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Sources.Releases;

/// <summary>Compares two releases of one source.</summary>
internal static class Revisions
{
    /// <summary>The counts that differ, in the periods that both have. Releases that cannot be compared have none.</summary>
    public static IEnumerable<Revision> Between(CountTable before, CountTable after) => InCommon(before, after) is var (then, now)
        ? from period in now.Periods
          let earlier = then.Ending(period.End)
          where earlier is not null
          from index in Enumerable.Range(0, now.Groups.Count)
          where earlier.Values[index] != period.Values[index]
          select new Revision(period.End, now.Groups[index].Name, earlier.Values[index], period.Values[index])
        : [];

    /// <summary>Two tables with the same groups, merging age bands where they differ; null if they cannot be compared.</summary>
    public static (CountTable First, CountTable Second)? InCommon(CountTable first, CountTable second)
    {
        if (first.PeriodDays != second.PeriodDays)
        {
            return null;
        }

        if (first.Groups.SequenceEqual(second.Groups))
        {
            return (first, second);
        }

        if (first.Ages is not { } these || second.Ages is not { } those || these[0].From != those[0].From || these[^1].End != those[^1].End)
        {
            return null;
        }

        var common = AgeBand.Common(these, those);
        return (first.Merge(common), second.Merge(common));
    }
}
