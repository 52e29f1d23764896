using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>
/// Refines the metric to the geometric mean of the positions' covariance and the inverse of the gradients' covariance. For a Gaussian
/// the two estimates' errors cancel, so it needs far fewer draws than a covariance alone, and on a curved ridge it allows for stiffness.
/// </summary>
internal static class MetricAdaptation
{
    private const double PriorCount = 5;
    private const double LongestGradient = 5;

    /// <summary>The new metric, and the greatest factor by which it stretches or shrinks a direction of the old.</summary>
    /// <param name="visits">Positions and gradients in the old metric's white coordinates.</param>
    public static (Gaussian Metric, double Change) Refine(Gaussian metric, IReadOnlyList<(double[] Position, double[] Gradient)> visits)
    {
        double[][] positions = [.. visits.Select(visit => visit.Position)];
        var limit = LongestGradient * visits.Select(visit => TensorPrimitives.Norm<double>(visit.Gradient)).Median();
        var spread = Moments.Covariance(positions, PriorCount);
        var stiffness = Moments.Covariance([.. visits.Select(visit => Shorten(visit.Gradient, limit))], PriorCount);

        var root = Power(stiffness, 0.5);
        var inverseRoot = root.Inverse();
        var covariance = inverseRoot * Power(root * spread * root, 0.5) * inverseRoot;
        if (metric.Refine(Moments.Mean(positions), covariance) is not { } refined)
        {
            return (metric, 1);
        }

        var variances = Symmetric(covariance).Evd(Symmetricity.Symmetric).D.Diagonal();
        return (refined, Math.Sqrt(Math.Max(variances.Maximum(), 1 / variances.Minimum())));
    }

    // One visit to a very stiff place should not shrink the metric for everywhere else.
    private static double[] Shorten(double[] gradient, double limit)
    {
        var length = TensorPrimitives.Norm<double>(gradient);
        return length > limit ? Array.ConvertAll(gradient, x => x * limit / length) : gradient;
    }

    private static Matrix<double> Power(Matrix<double> matrix, double power)
    {
        var eigen = Symmetric(matrix).Evd(Symmetricity.Symmetric);
        var values = eigen.D.Diagonal();
        var floor = values.Maximum() * 1e-14;
        var scaled = eigen.EigenVectors * CreateMatrix.DiagonalOfDiagonalVector(values.Map(value => Math.Pow(Math.Max(value, floor), power)));
        return scaled.TransposeAndMultiply(eigen.EigenVectors);
    }

    private static Matrix<double> Symmetric(Matrix<double> matrix) => (matrix + matrix.Transpose()) / 2;
}
