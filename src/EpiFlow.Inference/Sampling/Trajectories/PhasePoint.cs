using System.Numerics.Tensors;

namespace EpiFlow.Inference.Sampling.Trajectories;

/// <summary>
/// A position and momentum in white coordinates, with the surrogate there. Points are reused, so that steps allocate nothing.
/// </summary>
internal sealed class PhasePoint(int dimension)
{
    public double[] Position { get; } = new double[dimension];

    public double[] Momentum { get; } = new double[dimension];

    public double[] Gradient { get; } = new double[dimension];

    public double LogDensity { get; set; }

    /// <summary>The uncorrected surrogate log-likelihood; not finite where the exact density stood in for it.</summary>
    public double Surrogate { get; set; }

    public double Energy => (TensorPrimitives.SumOfSquares<double>(Momentum) / 2) - LogDensity;

    /// <summary>One step of the leapfrog integrator, which is reversible and keeps volume whatever the gradient's errors.</summary>
    /// <param name="step">Negative to go back in time.</param>
    /// <param name="evaluate">Fills in a point's log density and gradient from its position.</param>
    public void Leapfrog(PhasePoint next, double step, Action<PhasePoint> evaluate)
    {
        TensorPrimitives.MultiplyAdd(Gradient, step / 2, Momentum, next.Momentum);
        TensorPrimitives.MultiplyAdd(next.Momentum, step, Position, next.Position);
        evaluate(next);
        TensorPrimitives.MultiplyAdd(next.Gradient, step / 2, next.Momentum, next.Momentum);
    }

    /// <summary>Copies everything but the momentum, which each trajectory draws afresh.</summary>
    public void CopyTo(PhasePoint other)
    {
        Position.CopyTo(other.Position, 0);
        Gradient.CopyTo(other.Gradient, 0);
        other.LogDensity = LogDensity;
        other.Surrogate = Surrogate;
    }
}
