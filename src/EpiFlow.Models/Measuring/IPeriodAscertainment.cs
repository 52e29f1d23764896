using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Measuring;

/// <summary>
/// An ascertainment a(t) that changes during a period. Each event is reported with the chance of its own moment, so the period's share
/// is the mean over its events: <c>∫ a dC / ∫ dC</c>, where C counts them.
/// </summary>
internal interface IPeriodAscertainment
{
    /// <summary>That mean for one counter and cohort, over its period up to a node at which a step ends.</summary>
    double Mean(int node, FilterCell cell);
}
