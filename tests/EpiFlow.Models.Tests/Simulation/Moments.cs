using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Models.Tests.Simulation;

internal static class Moments
{
    private const double Sigmas = 4.5;

    /// <summary>Checks every mean and covariance of some draws against a Gaussian's, within their sampling error.</summary>
    public static void AssertMatch(List<double[]> draws, Vector<double> mean, Matrix<double> covariance)
    {
        var sample = Matrix<double>.Build.DenseOfRowArrays(draws);
        var sampleMean = sample.ColumnSums() / draws.Count;
        var centred = sample.MapIndexed((_, k, value) => value - sampleMean[k]);
        var sampleCovariance = centred.TransposeThisAndMultiply(centred) / (draws.Count - 1);
        foreach (var (a, b, expected) in covariance.EnumerateIndexed())
        {
            Assert.Equal(mean[a], sampleMean[a], 1e-3 + (Sigmas * Math.Sqrt(Math.Abs(covariance[a, a]) / draws.Count)));
            var error = Math.Sqrt((Math.Abs(covariance[a, a] * covariance[b, b]) + (expected * expected)) / draws.Count);
            Assert.Equal(expected, sampleCovariance[a, b], 1e-3 + (Sigmas * error));
        }
    }
}
