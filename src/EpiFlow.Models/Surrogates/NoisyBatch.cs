using EpiFlow.Models.Covariances;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Surrogates;

/// <summary>
/// The surrogate's density for a batch with reporting noise, and its derivatives. With s the rows' scales, m their means, v their own
/// variances and σ² the shared one, an innovation e has the covariance <c>S = events + diag(s² v) + σ² u uᵀ</c>,
/// where <c>u = s m</c>.
/// </summary>
internal sealed class NoisyBatch(Batch batch, double[][] events)
{
    private const int RowsPerLog = 16;

    private readonly Gain _factors = new(batch.Rows.Length, stateLength: 0);

    // The diagonal of W = (S⁻¹ e eᵀ S⁻¹ - S⁻¹) / 2, the density's derivative by S, and W u.
    private readonly double[] _diagonal = new double[batch.Rows.Length];
    private readonly double[] _alongMeans = new double[batch.Rows.Length];

    public double BySharedVariance { get; private set; }

    /// <summary>The log density but for its constant. It replaces the innovations by S⁻¹ e.</summary>
    public double Evaluate(Span<double> innovations, ReadOnlySpan<double> scales)
    {
        for (var i = 0; i < innovations.Length; i++)
        {
            var row = _factors.Lower(i);
            for (var j = 0; j < row.Length; j++)
            {
                row[j] = events[i][j] + (scales[i] * scales[j] * batch.Noise(i, j));
            }

            _alongMeans[i] = scales[i] * batch.Means[i];
        }

        if (_factors.Factorise(minShare: 0) >= 0)
        {
            return double.NegativeInfinity;
        }

        var squares = Solve(innovations);
        var determinant = 1.0;
        var overlap = 0.0;
        Solve(_alongMeans);
        Array.Clear(_diagonal);
        for (var i = 0; i < innovations.Length; i++)
        {
            var inverse = _factors.Inverse(i);
            for (var j = 0; j < inverse.Length; j++)
            {
                _diagonal[j] += inverse[j] * inverse[j];
            }

            overlap += innovations[i] * scales[i] * batch.Means[i];
            determinant *= inverse[i];

            // A log for each row would be slow, and one for them all could underflow.
            if (i % RowsPerLog == RowsPerLog - 1)
            {
                squares -= 2 * Math.Log(determinant);
                determinant = 1;
            }
        }

        BySharedVariance = 0;
        for (var i = 0; i < innovations.Length; i++)
        {
            _diagonal[i] = ((innovations[i] * innovations[i]) - _diagonal[i]) / 2;
            _alongMeans[i] = ((innovations[i] * overlap) - _alongMeans[i]) / 2;
            BySharedVariance += _alongMeans[i] * scales[i] * batch.Means[i];
        }

        return Math.Log(determinant) - (squares / 2);
    }

    /// <summary>The derivatives, through S alone, by a row's mean, own variance and log scale.</summary>
    public (double ByMean, double ByVariance, double ByLogScale) Slopes(int row, double scale)
    {
        var byMean = 2 * batch.SharedVariance * _alongMeans[row] * scale;
        var byVariance = _diagonal[row] * scale * scale;
        return (byMean, byVariance, (byMean * batch.Means[row]) + (2 * byVariance * batch.Variances[row]));
    }

    /// <summary>Replaces x by S⁻¹ x, and returns xᵀ S⁻¹ x.</summary>
    private double Solve(Span<double> x)
    {
        var squares = 0.0;
        for (var i = x.Length - 1; i >= 0; i--)
        {
            var inverse = _factors.Inverse(i);
            var white = 0.0;
            for (var j = 0; j < inverse.Length; j++)
            {
                white += inverse[j] * x[j];
            }

            x[i] = white;
            squares += white * white;
        }

        for (var i = 0; i < x.Length; i++)
        {
            var inverse = _factors.Inverse(i);
            for (var j = 0; j < i; j++)
            {
                x[j] += inverse[j] * x[i];
            }

            x[i] *= inverse[i];
        }

        return squares;
    }
}
