using EpiFlow.Inference.Sampling.Surrogates;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>What one move of a chain showed.</summary>
/// <param name="IsTypical">False for a move that was deliberately short, and so says nothing about the step size.</param>
/// <param name="EnergyAcceptance">The mean Metropolis probability along the trajectory, by the surrogate's energy alone.</param>
internal readonly record struct MoveStatistics(bool IsTypical, double EnergyAcceptance)
{
    /// <summary>The probability with which the exact posterior accepted the proposal; null where the trajectory made none.</summary>
    public double? ExactAcceptance { get; init; }

    public bool Accepted { get; init; }

    public bool Diverged { get; init; }

    /// <summary>Null unless both log-likelihoods were finite at the proposal.</summary>
    public SurrogateError? SurrogateError { get; init; }
}
