using EpiFlow.Inference.Series;
using MathNet.Numerics.LinearAlgebra;
using Lanes = System.Numerics.Vector<float>;

namespace EpiFlow.Inference.Tests.Series;

public sealed class LaneCovarianceTests
{
    private const int Size = 4;

    /// <summary>The plain filter has one more variable: the smoothed copy, which nothing changes once it is made.</summary>
    [Fact]
    public void Row_operations_and_the_smoother_equal_a_plain_Kalman_filter()
    {
        var random = new Random(1);
        var lanes = new LaneCovariance(Size);
        var plain = Matrix<double>.Build.Dense(Size + 1, Size + 1, (i, j) =>
            i < Size && j < Size ? (i == j ? 1 : 0) + (i < 2 && j < 2 ? 1 : 0) : 0);
        lanes.AddSharedVariance(2, Lanes.One);
        for (var k = 0; k < Size; k++)
        {
            lanes.AddVariance(k, Lanes.One);
        }

        var smoothed = lanes.Smooth(Lanes.Zero, 0, Lanes.One, 1, 2 * Lanes.One);
        plain = Replace(plain, Size, Row(0, 1, 1, 2));
        var smoothedMean = 0.0;
        for (var step = 0; step < 12; step++)
        {
            var i = step % Size;
            var j = (i + 1 + random.Next(Size - 1)) % Size;
            var a = 0.5f + random.NextSingle();
            var b = random.NextSingle() - 0.5f;
            lanes.Combine(i, a * Lanes.One, j, b * Lanes.One);
            plain = Replace(plain, i, Row(i, a, j, b));

            var observed = Row(j, a, i, b);
            var variance = (observed * plain * observed) + 1;
            var gain = plain * observed / variance;
            var shifts = lanes.Condition(j, a * Lanes.One, i, b * Lanes.One, Lanes.One, (float)variance * Lanes.One);
            Assert.Equal(gain[i], shifts[i][0], 1e-4);
            smoothedMean += gain[Size];
            plain -= variance * gain.OuterProduct(gain);
        }

        Assert.All(plain.SubMatrix(0, Size, 0, Size).EnumerateIndexed(), entry =>
            Assert.Equal(entry.Item3, lanes[entry.Item1, entry.Item2][0], 1e-4));
        Assert.Equal(smoothedMean, smoothed.Mean[0], 1e-4);
        Assert.Equal(plain[Size, Size], smoothed.Variance[0], 1e-4);
    }

    private static Vector<double> Row(int i, double a, int j, double b) =>
        Vector<double>.Build.Dense(Size + 1, k => k == i ? a : k == j ? b : 0);

    private static Matrix<double> Replace(Matrix<double> covariance, int variable, Vector<double> row)
    {
        var change = Matrix<double>.Build.DenseIdentity(Size + 1);
        change.SetRow(variable, row);
        return change * covariance * change.Transpose();
    }
}
