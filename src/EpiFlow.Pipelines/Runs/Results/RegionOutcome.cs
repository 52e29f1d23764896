using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Regions;

namespace EpiFlow.Pipelines.Runs.Results;

/// <summary>What became of one region in a run, as <c>run.json</c> records it.</summary>
/// <param name="Code">As the source writes it.</param>
/// <param name="Name">The code, where nothing gives a name.</param>
/// <param name="Status">Whether it has a forecast to trust.</param>
/// <param name="Reason">Why not; null where all is well.</param>
internal sealed record RegionOutcome(string Code, string Name, RegionStatus Status, string? Reason)
{
    /// <summary>Of the chosen regions; none for a pipeline without regions.</summary>
    public static IReadOnlyList<RegionOutcome> Of(RunSteps steps) => steps.HasRegions ? [.. steps.Chosen.Select(Of)] : [];

    public static RegionOutcome Of(RegionSteps steps) => new(
        steps.Region!.Code,
        steps.Region.Name,
        steps.Status,
        steps.Failure?.Reason ?? (steps.Converged ? null : "Its compartment model did not converge."));
}
