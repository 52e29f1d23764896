using EpiFlow.Forecasts.Results;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>Counts that look wrong, by the index of their first period in the table.</summary>
/// <param name="SetAside">False where they are only surprising.</param>
internal sealed record Suspect(FindingKind Kind, int First, bool SetAside)
{
    public int Last { get; init; } = First;

    /// <summary>The one group concerned; null for all of them.</summary>
    public int? Group { get; init; }

    /// <summary>What the earlier counts predict for the first period.</summary>
    public double Expected { get; init; }
}
