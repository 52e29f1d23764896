using System.Text.Json.Serialization;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Surrogates;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>What warm-up learns, shared by all chains and fixed once it ends.</summary>
/// <param name="Metric">The coordinates in which trajectories run.</param>
/// <param name="Correction">What is added to the surrogate; null where it is so poor that the exact density steers instead.</param>
/// <param name="Steps">The step size, and how far a trajectory may go.</param>
internal sealed record Tuning(
    Metric Metric, SurrogateCorrection? Correction, [property: JsonPropertyName("stride")] StepSizeAdaptation Steps);
