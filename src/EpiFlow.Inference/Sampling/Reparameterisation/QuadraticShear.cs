using System.Numerics.Tensors;

namespace EpiFlow.Inference.Sampling.Reparameterisation;

/// <summary>The shear <c>x + Axis × xᵀ Curvature x / 2</c>, which straightens a parabolic ridge. The axis has length 1.</summary>
/// <param name="Curvature">Symmetric, and blind to this axis and every stiffer one, so that the shifts can be undone in turn.</param>
internal sealed record QuadraticShear(double[] Axis, double[][] Curvature)
{
    public double Shift(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            sum += point[i] * TensorPrimitives.Dot(Curvature[i], point);
        }

        return sum / 2;
    }
}
