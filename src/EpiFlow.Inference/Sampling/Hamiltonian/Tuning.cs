namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>What warm-up learns, shared by all chains and fixed once it ends.</summary>
/// <param name="Metric">The coordinates in which trajectories run.</param>
/// <param name="Correction">What is added to the surrogate; null where it is so poor that the exact density steers instead.</param>
/// <param name="Stride">The step size, and how far a trajectory may go.</param>
internal sealed record Tuning(Metric Metric, SurrogateCorrection? Correction, Stride Stride);
