using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace EpiFlow.Inference.Numerics;

internal static class Matrices
{
    /// <summary>The dot products of every pair of vectors.</summary>
    public static Matrix<double> Gram(double[][] vectors)
    {
        var gram = Matrix<double>.Build.Dense(vectors.Length, vectors.Length);
        for (var a = 0; a < vectors.Length; a++)
        {
            for (var b = 0; b <= a; b++)
            {
                gram[a, b] = gram[b, a] = TensorPrimitives.Dot<double>(vectors[a], vectors[b]);
            }
        }

        return gram;
    }

    /// <summary>The Cholesky factors of a Gram matrix plus a positive diagonal, which is raised enough to outweigh rounding.</summary>
    public static Cholesky<double> Factorise(Matrix<double> gram, Func<int, double> diagonal)
    {
        var sum = gram.Clone();
        for (var a = 0; a < sum.RowCount; a++)
        {
            sum[a, a] += diagonal(a) + (1e-12 * sum[a, a]);
        }

        return sum.Cholesky();
    }
}
