using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>
/// A chain that proposes by a move reversible for the guide, and accepts by the change in the ratio of the exact density to the guide
/// (Liu's surrogate transition). So its draws are from the exact posterior, at one likelihood each, whatever the surrogate's errors.
/// </summary>
internal sealed class HamiltonianChain
{
    private readonly Metric _metric;
    private readonly RandomStream _random;
    private readonly FreeDensity _exact;
    private readonly Trajectory _trajectory;
    private readonly PhasePoint _current;
    private double _logDensity;

    public HamiltonianChain(IPosterior posterior, Tuning tuning, double[] free, RandomStream random, CancellationToken cancellation)
    {
        (_metric, _random, _exact, _current, Free) = (tuning.Metric, random, new(posterior), new(free.Length), free);
        var guide = new Guide(posterior, _exact, tuning, cancellation);
        _trajectory = new(free.Length, guide.Evaluate, random);
        _metric.Whiten(free).CopyTo(_current.Position, 0);
        guide.Evaluate(_current);
        (_logDensity, LogLikelihood) = _exact.At(free);
    }

    /// <summary>The position in free coordinates. Each move makes a new array, so this one may be kept.</summary>
    public double[] Free { get; private set; }

    public double LogLikelihood { get; private set; }

    /// <summary>A copy of the position and the guide's gradient, in white coordinates.</summary>
    public (double[] Position, double[] Gradient) Visit() => ([.. _current.Position], [.. _current.Gradient]);

    /// <param name="stride">How finely and how far to integrate.</param>
    /// <param name="climbing">
    /// Also accepts every move uphill, which is not exact but brings in a start that the surrogate underrates.
    /// </param>
    public Transition Move(Stride stride, bool climbing = false)
    {
        var course = stride.Draw(_random);
        var proposal = _trajectory.Propose(_current, course);
        var transition = new Transition(course.IsTypical, _trajectory.EnergyAcceptance);
        if (proposal is null)
        {
            return transition;
        }

        var free = new double[Free.Length];
        _metric.ToFree(proposal.Position, free);
        var (logDensity, logLikelihood) = _exact.At(free);
        var probability = Math.Exp(Math.Min(0, logDensity - proposal.LogDensity - (_logDensity - _current.LogDensity)));
        var accepted = _random.Uniform() < probability || (climbing && logDensity > _logDensity);
        if (accepted)
        {
            proposal.CopyTo(_current);
            (Free, _logDensity, LogLikelihood) = (free, logDensity, logLikelihood);
        }

        return transition with
        {
            ExactAcceptance = double.IsNaN(probability) ? 0 : probability,
            Accepted = accepted,
            Mismatch = double.IsFinite(logDensity + proposal.Surrogate) ? new(free, proposal.Surrogate, logLikelihood) : null,
        };
    }
}
