namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>What one move of a chain showed.</summary>
/// <param name="IsTypical">False for a move that was deliberately short, and so says nothing about the stride.</param>
/// <param name="EnergyAcceptance">The mean Metropolis probability along the trajectory, by the guide's energy alone.</param>
internal readonly record struct Transition(bool IsTypical, double EnergyAcceptance)
{
    /// <summary>The probability with which the exact posterior accepted the proposal; null where the trajectory made none.</summary>
    public double? ExactAcceptance { get; init; }

    public bool Accepted { get; init; }

    /// <summary>Null unless both log-likelihoods were finite at the proposal.</summary>
    public Mismatch? Mismatch { get; init; }
}

/// <summary>The surrogate beside the exact log-likelihood, at a point in free coordinates.</summary>
internal sealed record Mismatch(double[] Free, double Surrogate, double Exact);
