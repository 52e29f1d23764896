using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>Makes counts missing. The file's own total goes with them, since it would prove what they were.</summary>
internal static class MissingCounts
{
    /// <summary>The table without one group's counts, or with null every group's, in the periods that end between two days.</summary>
    public static CountTable Without(this CountTable counts, DateOnly first, DateOnly last, int? group) => counts with
    {
        Periods = [.. counts.Periods.Select(period => period.End >= first && period.End <= last ? period.Without(group) : period)],
    };

    public static PeriodCounts Without(this PeriodCounts period, int? group) =>
        new(period.End, [.. period.Values.Select((value, index) => group is null || group == index ? null : value)]);
}
