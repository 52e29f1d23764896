using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Sampling.Reparameterisation;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>
/// Refines the metric to the geometric mean of the positions' covariance and the inverse of the gradients' covariance. For a Gaussian
/// the two estimates' errors cancel, so it needs far fewer draws than a covariance alone, and on a curved ridge it allows for stiffness.
/// </summary>
internal static class MetricAdaptation
{
    private const double PriorCount = 5;
    private const double MaxGradient = 5;

    /// <summary>
    /// The new metric; the greatest factor by which it stretches or shrinks a direction of the old; and the posterior's greatest
    /// standard deviation in its white coordinates, which is 1 for a Gaussian and more along a curved ridge.
    /// </summary>
    /// <param name="snapshots">Positions and gradients in the old metric's white coordinates.</param>
    public static (Metric Metric, double Change, double Width) Refine(
        Metric metric, IReadOnlyList<(double[] Position, double[] Gradient)> snapshots)
    {
        double[][] positions = [.. snapshots.Select(snapshot => snapshot.Position)];
        var limit = MaxGradient * snapshots.Select(snapshot => TensorPrimitives.Norm<double>(snapshot.Gradient)).Median();
        var spread = Moments.Covariance(positions, PriorCount);
        var stiffness = Moments.Covariance([.. snapshots.Select(snapshot => Shorten(snapshot.Gradient, limit))], PriorCount);

        var root = Power(stiffness, 0.5);
        var inverseRoot = root.Inverse();
        var leftOver = Power(root * spread * root, 0.5);
        var covariance = inverseRoot * leftOver * inverseRoot;
        if (metric.Gaussian.Refine(Moments.Mean(positions), covariance) is not { } refined)
        {
            return (metric, 1, 1);
        }

        var variances = Decompose(covariance).D.Diagonal();
        var change = Math.Sqrt(Math.Max(variances.Maximum(), 1 / variances.Minimum()));
        return (metric with { Gaussian = refined }, change, Math.Sqrt(Decompose(leftOver).D.Diagonal().Maximum()));
    }

    // One visit to a very stiff place should not shrink the metric for everywhere else.
    private static double[] Shorten(double[] gradient, double limit)
    {
        var length = TensorPrimitives.Norm<double>(gradient);
        return length > limit ? Array.ConvertAll(gradient, x => x * limit / length) : gradient;
    }

    private static Matrix<double> Power(Matrix<double> matrix, double power)
    {
        var eigen = Decompose(matrix);
        var values = eigen.D.Diagonal();
        var floor = values.Maximum() * 1e-14;
        var powers = CreateMatrix.DiagonalOfDiagonalVector(values.Map(value => Math.Pow(Math.Max(value, floor), power)));
        return (eigen.EigenVectors * powers).TransposeAndMultiply(eigen.EigenVectors);
    }

    private static Evd<double> Decompose(Matrix<double> matrix) => ((matrix + matrix.Transpose()) / 2).Evd(Symmetricity.Symmetric);
}
