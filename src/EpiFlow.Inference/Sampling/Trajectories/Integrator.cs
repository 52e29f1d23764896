using System.Numerics.Tensors;

namespace EpiFlow.Inference.Sampling.Trajectories;

/// <summary>How a step of the integrator went.</summary>
internal enum StepOutcome
{
    Taken,

    /// <summary>Taken in several pieces, because the density there is stiff.</summary>
    Divided,

    /// <summary>Too stiff to be taken even in the most pieces.</summary>
    Diverged,

    /// <summary>Refused because the step back would be cut differently, or because its pieces meet a wall. That is harmless.</summary>
    Refused,

    /// <summary>It would end where the density is zero, so the point stays and its momentum is reversed.</summary>
    Walled,
}

/// <summary>
/// Leapfrog steps that are cut into as few equal pieces as keep the energy's error small, after Bou-Rabee, Carpenter, Kleppe and Liu's
/// within-orbit adaptation. One step size then serves a posterior whose stiffness varies. It serves one thread.
/// </summary>
/// <param name="evaluate">Fills in a point's log density and gradient from its position.</param>
internal sealed class Integrator(int dimension, Action<PhasePoint> evaluate)
{
    private const int MaxPieces = 32;
    private const double Tolerance = 2;

    private readonly PhasePoint _retraced = new(dimension);

    /// <param name="step">Negative to go back in time.</param>
    public StepOutcome Step(PhasePoint from, PhasePoint to, double step)
    {
        var outcome = Try(from, to, step, 1);
        if (outcome == StepOutcome.Walled)
        {
            from.CopyTo(to);
            TensorPrimitives.Negate(from.Momentum, to.Momentum);
        }

        if (outcome != StepOutcome.Diverged)
        {
            return outcome;
        }

        for (var pieces = 2; pieces <= MaxPieces; pieces *= 2)
        {
            outcome = Try(from, to, step, pieces);
            if (outcome == StepOutcome.Taken)
            {
                return IsRetraceable(to, step, pieces) ? StepOutcome.Divided : StepOutcome.Refused;
            }
        }

        return outcome == StepOutcome.Walled ? StepOutcome.Refused : StepOutcome.Diverged;
    }

    // The move is reversible only if the step back would be cut into as many pieces.
    private bool IsRetraceable(PhasePoint end, double step, int pieces)
    {
        for (var fewer = pieces / 2; fewer > 1; fewer /= 2)
        {
            if (Try(end, _retraced, -step, fewer) == StepOutcome.Taken)
            {
                return false;
            }
        }

        return Try(end, _retraced, -step, 1) == StepOutcome.Diverged;
    }

    private StepOutcome Try(PhasePoint from, PhasePoint to, double step, int pieces)
    {
        for (var piece = 0; piece < pieces; piece++)
        {
            (piece == 0 ? from : to).Leapfrog(to, step / pieces, evaluate);
            if (!double.IsFinite(to.LogDensity))
            {
                return StepOutcome.Walled;
            }
        }

        return Math.Abs(to.Energy - from.Energy) < Tolerance ? StepOutcome.Taken : StepOutcome.Diverged;
    }
}
