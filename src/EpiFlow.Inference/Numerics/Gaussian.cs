using System.Numerics.Tensors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Numerics;

/// <summary>A Gaussian as a change of coordinates: a point is <c>Mean + Factor × white</c>, where white is standard normal.</summary>
/// <param name="Factor">The covariance's Cholesky factor, by rows that end at the diagonal.</param>
internal sealed record Gaussian(double[] Mean, double[][] Factor)
{
    public static Gaussian Standard(int dimension) =>
        new(new double[dimension], [.. Enumerable.Range(0, dimension).Select(i => (double[])[.. new double[i], 1])]);

    /// <summary>Null unless the precision is positive definite.</summary>
    public static Gaussian? FromPrecision(double[] mean, Matrix<double> precision)
    {
        // With the coordinates reversed, the inverse transpose of the precision's factor is the covariance's. Never forming
        // the covariance keeps the digits of the stiffest directions.
        var last = mean.Length - 1;
        if (Cholesky(last + 1, (i, j) => precision[last - i, last - j]) is not { } factor)
        {
            return null;
        }

        var reversed = new Gaussian(new double[last + 1], factor);
        var rows = new double[last + 1][];
        for (var i = 0; i <= last; i++)
        {
            var unit = new double[last + 1];
            unit[last - i] = 1;
            rows[i] = reversed.Whiten(unit)[(last - i)..];
            Array.Reverse(rows[i]);
        }

        return new(mean, rows);
    }

    /// <summary>The Gaussian with this mean and covariance in white coordinates; null unless that is positive definite.</summary>
    public Gaussian? Refine(double[] whiteMean, Matrix<double> whiteCovariance)
    {
        if (Cholesky(Mean.Length, (i, j) => whiteCovariance[i, j]) is not { } inner)
        {
            return null;
        }

        var rows = Array.ConvertAll(Factor, row => new double[row.Length]);
        for (var i = 0; i < rows.Length; i++)
        {
            MultiplyTransposed(inner, Factor[i], rows[i]);
        }

        return new(Colour(whiteMean), rows);
    }

    public double[] Colour(ReadOnlySpan<double> white)
    {
        var point = new double[Mean.Length];
        Colour(white, point);
        return point;
    }

    public void Colour(ReadOnlySpan<double> white, Span<double> point)
    {
        for (var i = 0; i < Mean.Length; i++)
        {
            point[i] = Mean[i] + TensorPrimitives.Dot(Factor[i], white[..(i + 1)]);
        }
    }

    public double[] Whiten(ReadOnlySpan<double> point)
    {
        var white = new double[Mean.Length];
        for (var i = 0; i < white.Length; i++)
        {
            white[i] = (point[i] - Mean[i] - TensorPrimitives.Dot<double>(Factor[i], white.AsSpan(0, i + 1))) / Factor[i][i];
        }

        return white;
    }

    /// <summary>Turns a gradient by the point into the gradient by its white coordinates.</summary>
    public void WhitenGradient(ReadOnlySpan<double> gradient, Span<double> white) => MultiplyTransposed(Factor, gradient, white);

    public double[] Draw(RandomStream random, double spread = 1)
    {
        var white = new double[Mean.Length];
        random.Normals(white);
        TensorPrimitives.Multiply(white, spread, white);
        return Colour(white);
    }

    /// <summary>The log density at the mean.</summary>
    public double LogPeak() => -Factor.Sum(row => Math.Log(row[^1] * Math.Sqrt(2 * Math.PI)));

    public double LogDensity(ReadOnlySpan<double> point) => LogPeak() - (TensorPrimitives.SumOfSquares<double>(Whiten(point)) / 2);

    private static void MultiplyTransposed(double[][] triangle, ReadOnlySpan<double> vector, Span<double> product)
    {
        product.Clear();
        for (var i = 0; i < vector.Length; i++)
        {
            TensorPrimitives.MultiplyAdd(triangle[i], vector[i], product[..(i + 1)], product[..(i + 1)]);
        }
    }

    // MathNet's factorisation throws where a matrix is not positive definite, which here is an ordinary outcome.
    private static double[][]? Cholesky(int count, Func<int, int, double> matrix)
    {
        var rows = new double[count][];
        for (var i = 0; i < count; i++)
        {
            var row = rows[i] = new double[i + 1];
            for (var j = 0; j <= i; j++)
            {
                var rest = matrix(i, j) - TensorPrimitives.Dot<double>(rows[j], row.AsSpan(0, j + 1));
                row[j] = j < i ? rest / rows[j][j] : Math.Sqrt(rest);
            }

            if (!(row[i] > 0 && double.IsFinite(row[i])))
            {
                return null;
            }
        }

        return rows;
    }
}
