using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Numerics;

/// <summary>Sums over a sample of vectors.</summary>
internal static class Moments
{
    public static double[] Mean(IReadOnlyList<double[]> sample)
    {
        var mean = new double[sample[0].Length];
        foreach (var point in sample)
        {
            TensorPrimitives.MultiplyAdd(point, 1.0 / sample.Count, mean, mean);
        }

        return mean;
    }

    /// <summary>The sum of each vector's outer product with itself.</summary>
    public static Matrix<double> OuterProducts(IEnumerable<double[]> sample, int dimension)
    {
        var sums = Enumerable.Range(1, dimension).Select(length => new double[length]).ToArray();
        foreach (var point in sample)
        {
            for (var i = 0; i < dimension; i++)
            {
                TensorPrimitives.MultiplyAdd(point.AsSpan(0, i + 1), point[i], sums[i], sums[i]);
            }
        }

        return CreateMatrix.Dense(dimension, dimension, (i, j) => sums[Math.Max(i, j)][Math.Min(i, j)]);
    }

    /// <summary>
    /// The covariance, shrunk towards the identity as if that had been seen in <paramref name="priorCount"/> more points.
    /// </summary>
    public static Matrix<double> Covariance(IReadOnlyList<double[]> sample, double priorCount)
    {
        var mean = Mean(sample);
        var scatter = OuterProducts(sample.Select(Centre), mean.Length);
        scatter.SetDiagonal(scatter.Diagonal() + priorCount);
        return scatter / (sample.Count - 1 + priorCount);

        double[] Centre(double[] point)
        {
            var centred = new double[mean.Length];
            TensorPrimitives.Subtract(point, mean, centred);
            return centred;
        }
    }
}
