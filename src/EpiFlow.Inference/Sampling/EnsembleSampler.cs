using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Chains;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Sampling;

/// <summary>
/// The affine-invariant ensemble sampler, which never uses the surrogate. Walkers of one ensemble depend on each other, so each chain
/// is a whole ensemble of its own. A chain keeps one walker at a time, and comes back to it only when it has forgotten where it was.
/// </summary>
/// <param name="maxWindow">The sweeps in a window at which warm-up gives up.</param>
internal sealed class EnsembleSampler(IPosterior posterior, int maxWindow) : IChainSampler
{
    private const double StartSpread = 1.5;

    /// <summary>
    /// The rank correlation across a window under which warm-up ends. Across the two windows between draws it is about its square.
    /// </summary>
    private const double MaxCorrelation = 0.3;

    private readonly int _walkers = Math.Max(32, (2 * posterior.Parameters.Count) + 2);

    public double MinDrawsPerEffective => 2;

    public SamplerState Start(int chains, Execution execution)
    {
        var local = new LocalApproximation(posterior, execution);
        var map = new TransportMap(local.Gaussian, [], []);
        return new()
        {
            Method = SampleMethod.Ensemble,
            Chains = [.. Enumerable.Range(0, chains).Select(Chain)],
            Window = SamplerState.ShortWindow,
        };

        ChainState Chain(int index)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            var random = execution.Stream(StreamKey.Starts, 0, index);
            return new([.. Enumerable.Range(0, _walkers).Select(_ => local.DrawStart(random, StartSpread, map))]);
        }
    }

    // Until it is measured, a walker's memory is taken to last twenty sweeps for each parameter.
    public double WindowCost(SamplerState state) =>
        _walkers * state.Window / (2.0 * Math.Max(state.Window, 20 * posterior.Parameters.Count));

    public SamplerState WarmUp(SamplerState state, Execution execution)
    {
        var round = new Round(state, state.Window, execution);
        var next = state with { Chains = round.Run(Explore), Round = state.Round + 1 };
        var memory = Enumerable.Range(0, posterior.Parameters.Count).Max(i => Correlation.Spearman(Column(state, i), Column(next, i)));
        var isSettled = state.Phase == SamplerPhase.Adaptation && memory < MaxCorrelation;
        return isSettled || state.Window >= maxWindow
            ? next with { Window = 0, Thinning = isSettled ? 2 * state.Window : _walkers, Settled = isSettled }
            : next with { Window = state.Window * 3 / 2 };

        ChainState Explore(ChainState chain, RandomStream random)
        {
            var walkers = new Walkers(new UnconstrainedDensity(posterior), chain.Walkers, random);
            walkers.ResetOutliers();
            for (var sweep = 0; sweep < state.Window; sweep++)
            {
                Move(walkers, _walkers, execution);
                round.Step();
            }

            return new(walkers.Positions);
        }
    }

    public SamplerState Draw(SamplerState state, int count, Execution execution)
    {
        var round = new Round(state, count, execution);
        return state with { Chains = round.Run(Extend), Round = state.Round + 1 };

        ChainState Extend(ChainState chain, RandomStream random)
        {
            var walkers = new Walkers(new UnconstrainedDensity(posterior), chain.Walkers, random);
            var draws = new List<(double[], double)>(count);
            while (draws.Count < count)
            {
                Move(walkers, state.Thinning, execution);
                var kept = (chain.Draws.Length + draws.Count) % _walkers;
                draws.Add((walkers.Positions[kept], walkers.LogLikelihood(kept)));
                round.Step();
            }

            return chain.Append(posterior.Parameters, draws, walkers.Accepted) with { Walkers = walkers.Positions };
        }
    }

    private static void Move(Walkers walkers, int moves, Execution execution)
    {
        for (var move = 0; move < moves; move++)
        {
            execution.Cancellation.ThrowIfCancellationRequested();
            walkers.Move();
        }
    }

    private static IEnumerable<double> Column(SamplerState state, int parameter) =>
        state.Chains.SelectMany(chain => chain.Walkers).Select(walker => walker[parameter]);
}
