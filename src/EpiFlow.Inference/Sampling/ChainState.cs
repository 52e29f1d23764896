using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Sampling;

/// <summary>Where a chain is, and what it has drawn since warm-up.</summary>
/// <param name="Walkers">Positions in free coordinates: one for a Hamiltonian chain, many for an ensemble.</param>
internal sealed record ChainState(double[][] Walkers)
{
    /// <summary>Parameter values by iteration.</summary>
    public double[][] Draws { get; init; } = [];

    public double[] LogLikelihoods { get; init; } = [];

    /// <summary>How many of the moves behind the draws were accepted.</summary>
    public long Accepted { get; init; }

    /// <summary>How many of their trajectories diverged.</summary>
    public long Divergences { get; init; }

    public ChainState Append(ParameterSpace space, IReadOnlyList<(double[] Free, double LogLikelihood)> draws, long accepted)
    {
        return this with
        {
            Draws = [.. Draws, .. draws.Select(draw => Values(draw.Free))],
            LogLikelihoods = [.. LogLikelihoods, .. draws.Select(draw => draw.LogLikelihood)],
            Accepted = Accepted + accepted,
        };

        double[] Values(double[] free)
        {
            var values = new double[free.Length];
            space.ToValues(free, values);
            return values;
        }
    }
}
