using EpiFlow.Forecasts.Results;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>How a run ended.</summary>
/// <param name="Ran">The steps that were computed rather than reused.</param>
/// <param name="Variants">Empty where the run stopped before any fit.</param>
/// <param name="Published">Null where it stopped before publishing.</param>
internal sealed record RunOutcome(IReadOnlyList<StepName> Ran, IReadOnlyList<VariantOutcome> Variants, PublishedRun? Published)
{
    public bool Converged => Variants.All(variant => variant.Converged);

    /// <summary>What to say where it has not <see cref="Converged"/>.</summary>
    public string Shortfall => string.Join(", ", Variants.Where(variant => !variant.Converged).Select(variant => variant.Name))
        + " did not converge, so the current run is unchanged.";
}

internal sealed record VariantOutcome(string Name, bool Converged, EvidenceResult? Evidence);
