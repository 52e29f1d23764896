using EpiFlow.Forecasts.Results;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Regions;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>How a run ended.</summary>
/// <param name="Ran">The steps that were computed rather than reused.</param>
/// <param name="Variants">Empty where the run stopped before any fit.</param>
/// <param name="Published">Null where it stopped before publishing.</param>
internal sealed record RunOutcome(IReadOnlyList<StepName> Ran, IReadOnlyList<VariantOutcome> Variants, PublishedRun? Published)
{
    /// <summary>Empty for a pipeline without regions. One that has them lists no <see cref="Variants"/>.</summary>
    public IReadOnlyList<RegionOutcome> Regions { get; init; } = [];

    /// <summary>A run over regions stands if any of them does.</summary>
    public bool Converged =>
        Regions.Count > 0 ? Regions.Any(region => region.Status == RegionStatus.Ok) : Variants.All(variant => variant.Converged);

    /// <summary>What to say where it has not <see cref="Converged"/>.</summary>
    public string Shortfall => Regions.Count > 0
        ? "no region converged, so the current run is unchanged."
        : string.Join(", ", Variants.Where(variant => !variant.Converged).Select(variant => variant.Name))
            + " did not converge, so the current run is unchanged.";

    public static RunOutcome Of(IReadOnlyList<StepName> ran, RunSteps steps, PublishedRun? published)
    {
        var variants = steps.HasRegions ? [] : steps.Regions[0].Variants.Select(variant =>
            new VariantOutcome(
                variant.Model.Name, variant.Converged, variant.Evidence.Checkpoint is null ? null : variant.Evidence.Result));
        return new(ran, [.. variants], published) { Regions = RegionOutcome.Of(steps) };
    }
}

internal sealed record VariantOutcome(string Name, bool Converged, EvidenceResult? Evidence);
