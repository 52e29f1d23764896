using System.Numerics.Tensors;

namespace EpiFlow.Models.Covariances;

/// <summary>
/// A batch's Kalman gain, in factors. With F its filter, R its reporting noise and <c>F Σ Fᵀ + R = L Lᵀ</c>, an innovation e is
/// whitened to <c>z = L⁻¹ e</c> and moves the state by <c>Uᵀ z</c>, where <c>U = L⁻¹ F Σ</c>.
/// </summary>
internal sealed class Gain(int rows, int stateLength)
{
    private readonly double[] _lower = new double[rows * rows];
    private readonly double[] _inverse = new double[rows * rows];
    private readonly double[] _shifts = new double[rows * stateLength];

    /// <summary>A row of L up to the diagonal; before <see cref="Factorise"/>, of the matrix to factorise.</summary>
    public Span<double> Lower(int row) => _lower.AsSpan(row * rows, row + 1);

    /// <summary>A row of L⁻¹ up to the diagonal.</summary>
    public Span<double> Inverse(int row) => _inverse.AsSpan(row * rows, row + 1);

    /// <summary>A row of U.</summary>
    public Span<double> Shift(int row) => _shifts.AsSpan(row * stateLength, stateLength);

    /// <summary>
    /// Finds the Cholesky factor L and its inverse. Returns the first row left with under <paramref name="minShare"/> of its variance,
    /// or -1.
    /// </summary>
    public int Factorise(double minShare)
    {
        for (var i = 0; i < rows; i++)
        {
            Span<double> row = Lower(i), inverse = Inverse(i);
            inverse.Clear();
            var left = row[i];
            for (var j = 0; j < i; j++)
            {
                ReadOnlySpan<double> above = Lower(j), inverseAbove = Inverse(j);
                var sum = row[j];
                for (var k = 0; k < j; k++)
                {
                    sum -= row[k] * above[k];
                }

                var element = row[j] = sum * inverseAbove[j];
                left -= element * element;
                for (var k = 0; k < inverseAbove.Length; k++)
                {
                    inverse[k] -= element * inverseAbove[k];
                }
            }

            if (!(left > minShare * row[i] && left > 0))
            {
                return i;
            }

            row[i] = Math.Sqrt(left);
            inverse[i] = 1;
            TensorPrimitives.Multiply(inverse, 1 / row[i], inverse);
        }

        return -1;
    }
}
