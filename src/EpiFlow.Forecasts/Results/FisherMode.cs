using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Forecasts.Results;

/// <summary>
/// An eigenvector of the Fisher matrix in fractional changes (Li et al. 2021, the appendix on additional results). A step of
/// length s along it costs about <c>Eigenvalue · s² / 2</c> of log-likelihood, so the data say little along a soft mode.
/// </summary>
/// <param name="Eigenvalue">The information along the mode: never negative.</param>
/// <param name="Changes">The fractional change in each parameter. Their squares sum to 1, and the largest is positive.</param>
internal sealed record FisherMode(double Eigenvalue, double[] Changes)
{
    /// <summary>
    /// Every mode, softest first. The matrix is scaled by the parameters' sizes before it is decomposed, where the paper scales
    /// the eigenvectors afterwards, so that the modes do not depend on the parameters' units.
    /// </summary>
    /// <param name="fisher">The Fisher matrix over the parameters' values.</param>
    /// <param name="values">The values at which it was taken.</param>
    /// <param name="fallbackSizes">What a change is a fraction of where the value is zero, such as the prior's standard deviation.</param>
    public static IReadOnlyList<FisherMode> Of(double[][] fisher, IReadOnlyList<double> values, IReadOnlyList<double> fallbackSizes)
    {
        if (values.Count == 0 || !fisher.All(row => row.All(double.IsFinite)))
        {
            return [];
        }

        var sizes = values.Zip(fallbackSizes, (value, fallback) => Math.Abs(value) > 1e-6 * fallback ? Math.Abs(value) : fallback)
            .ToArray();
        var scaled =
            Matrix<double>.Build.Dense(sizes.Length, sizes.Length, (a, b) => sizes[a] * sizes[b] * (fisher[a][b] + fisher[b][a]) / 2);
        var decomposition = scaled.Evd(Symmetricity.Symmetric);
        return
        [
            .. decomposition.EigenVectors.EnumerateColumns()
                .Select((vector, k) => new FisherMode(
                    Math.Max(0, decomposition.EigenValues[k].Real), [.. vector * Math.Sign(vector[vector.AbsoluteMaximumIndex()])]))
                .OrderBy(mode => mode.Eigenvalue),
        ];
    }
}
