using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Numerics;

/// <summary>
/// Least squares on features of about unit size, with the penalty under which each half of the data best predicts the other.
/// </summary>
internal static class RidgeRegression
{
    private static readonly double[] Penalties = [1000, 100, 10, 1, 0.01];

    /// <summary>The slopes are all zero unless some that are allowed predict better than a constant.</summary>
    public static (double Intercept, double[] Slopes) Fit(double[][] features, double[] targets, Func<double[], bool> isAllowed)
    {
        // One matrix of products holds both sides of the normal equations, with the target last.
        var count = features[0].Length;
        double[][] rows = [.. features.Select((row, k) => (double[])[.. row, targets[k]])];
        var mean = Moments.Mean(rows);
        Array.ForEach(rows, row => TensorPrimitives.Subtract(row, mean, row));
        var first = Moments.OuterProducts(rows[..(rows.Length / 2)], count + 1);
        var second = Moments.OuterProducts(rows[(rows.Length / 2)..], count + 1);

        var best = new double[count];
        var least = Error(first, best) + Error(second, best);
        foreach (var penalty in Penalties)
        {
            var error = Error(first, Solve(second, penalty)) + Error(second, Solve(first, penalty));
            if (error < least && Solve(first + second, penalty) is var slopes && isAllowed(slopes))
            {
                best = slopes;
                least = error;
            }
        }

        return (mean[count] - TensorPrimitives.Dot<double>(best, mean.AsSpan(0, count)), best);
    }

    private static double[] Solve(Matrix<double> products, double penalty)
    {
        var count = products.RowCount - 1;
        var normal = products.SubMatrix(0, count, 0, count);
        normal.SetDiagonal(normal.Diagonal() + penalty);
        var slopes = new double[count];
        if (Gaussian.FromPrecision(slopes, normal) is not { } inverse)
        {
            return slopes;
        }

        var white = new double[count];
        inverse.WhitenGradient(products.Column(count, 0, count).ToArray(), white);
        return inverse.Colour(white);
    }

    private static double Error(Matrix<double> products, double[] slopes)
    {
        var weights = CreateVector.Dense<double>([.. slopes, -1]);
        return weights * products * weights;
    }
}
