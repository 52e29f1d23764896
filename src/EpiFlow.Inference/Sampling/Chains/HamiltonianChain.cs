using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Surrogates;
using EpiFlow.Inference.Sampling.Trajectories;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Chains;

/// <summary>
/// A chain that proposes by a move reversible for the surrogate, and accepts by the change in the ratio of the exact density
/// to the surrogate (Liu's surrogate transition, or delayed acceptance).
/// So its draws are from the exact posterior, at one likelihood each, whatever the surrogate's errors.
/// </summary>
internal sealed class HamiltonianChain
{
    private readonly Metric _metric;
    private readonly RandomStream _random;
    private readonly UnconstrainedDensity _exact;
    private readonly Trajectory _trajectory;
    private readonly PhasePoint _current;
    private double _logDensity;

    public HamiltonianChain(IPosterior posterior, Tuning tuning, double[] free, RandomStream random, CancellationToken cancellation)
    {
        _metric = tuning.Metric;
        _random = random;
        _exact = new UnconstrainedDensity(posterior);
        _current = new PhasePoint(free.Length);
        Free = free;
        var surrogate = new SurrogateDensity(posterior, _exact, tuning.Metric, tuning.Correction, cancellation);
        _trajectory = new(free.Length, surrogate.Evaluate, random);
        _metric.Whiten(free).CopyTo(_current.Position, 0);
        surrogate.Evaluate(_current);
        (_logDensity, LogLikelihood) = _exact.At(free);
    }

    /// <summary>The position in free coordinates. Each move makes a new array, so this one may be kept.</summary>
    public double[] Free { get; private set; }

    public double LogLikelihood { get; private set; }

    /// <summary>A copy of the position and the surrogate's gradient, in white coordinates.</summary>
    public (double[] Position, double[] Gradient) Snapshot() => ([.. _current.Position], [.. _current.Gradient]);

    /// <param name="steps">How finely and how far to integrate.</param>
    /// <param name="climbing">
    /// Also accepts every move uphill, which is not exact but brings in a start that the surrogate underrates.
    /// </param>
    public MoveStatistics Move(StepSizeAdaptation steps, bool climbing = false)
    {
        var settings = steps.Draw(_random);
        var proposal = _trajectory.Propose(_current, settings);
        var move = new MoveStatistics(settings.IsTypical, _trajectory.EnergyAcceptance) { Diverged = _trajectory.HasDiverged };
        if (proposal is null)
        {
            return move;
        }

        var free = new double[Free.Length];
        _metric.ToFree(proposal.Position, free);
        var (logDensity, logLikelihood) = _exact.At(free);
        var probability = Math.Exp(Math.Min(0, logDensity - proposal.LogDensity - (_logDensity - _current.LogDensity)));
        var accepted = _random.Uniform() < probability || (climbing && logDensity > _logDensity);
        if (accepted)
        {
            proposal.CopyTo(_current);
            Free = free;
            _logDensity = logDensity;
            LogLikelihood = logLikelihood;
        }

        return move with
        {
            ExactAcceptance = double.IsNaN(probability) ? 0 : probability,
            Accepted = accepted,
            SurrogateError = double.IsFinite(logDensity + proposal.Surrogate) ? new(free, proposal.Surrogate, logLikelihood) : null,
        };
    }
}
