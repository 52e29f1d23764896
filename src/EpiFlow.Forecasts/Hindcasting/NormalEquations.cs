using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>X'WX and X'Wy of a weighted regression. Those of separate rows add up, so leaving rows out is a subtraction.</summary>
internal sealed record NormalEquations(Matrix<double> Gram, Vector<double> Moments)
{
    /// <summary>The equations of some rows of the columns, all of which must be finite there.</summary>
    public static NormalEquations Of(IReadOnlyList<double[]> columns, double[] targets, double[] weights, Range rows)
    {
        var gram = Matrix<double>.Build.Dense(columns.Count, columns.Count);
        var moments = Vector<double>.Build.Dense(columns.Count);
        var weighted = new double[weights.AsSpan(rows).Length];
        for (var i = 0; i < columns.Count; i++)
        {
            TensorPrimitives.Multiply(columns[i].AsSpan(rows), weights.AsSpan(rows), weighted);
            moments[i] = TensorPrimitives.Dot<double>(weighted, targets.AsSpan(rows));
            for (var j = 0; j <= i; j++)
            {
                gram[i, j] = gram[j, i] = TensorPrimitives.Dot<double>(weighted, columns[j].AsSpan(rows));
            }
        }

        return new NormalEquations(gram, moments);
    }

    /// <summary>Adds Xβ to some rows of a column.</summary>
    public static void AddPredictions(IReadOnlyList<double[]> columns, double[] coefficients, double[] sums, Range rows)
    {
        for (var i = 0; i < columns.Count; i++)
        {
            TensorPrimitives.MultiplyAdd(columns[i].AsSpan(rows), coefficients[i], sums.AsSpan(rows), sums.AsSpan(rows));
        }
    }

    public NormalEquations Plus(NormalEquations other) => new(Gram + other.Gram, Moments + other.Moments);

    public NormalEquations Minus(NormalEquations other) => new(Gram - other.Gram, Moments - other.Moments);

    /// <summary>The ridge estimate, with a positive penalty for each coefficient.</summary>
    public double[] Solve(double[] penalties)
    {
        var penalised = Gram.Clone();
        for (var i = 0; i < penalties.Length; i++)
        {
            penalised[i, i] += penalties[i];
        }

        return penalised.LU().Solve(Moments).AsArray();
    }
}
