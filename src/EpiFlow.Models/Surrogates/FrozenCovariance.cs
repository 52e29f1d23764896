using System.Numerics.Tensors;
using EpiFlow.Models.Covariances;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Surrogates;

/// <summary>What <see cref="SurrogateLikelihood"/> keeps of the exact likelihood at one point. Threads share it.</summary>
internal sealed class FrozenCovariance
{
    /// <param name="filter">A filter that has just been evaluated at <paramref name="parameters"/>.</param>
    public FrozenCovariance(KalmanFilter filter, double[] parameters)
    {
        var data = filter.Measurements;
        var count = filter.Measurements.Count;
        Parameters = parameters;
        Means = [.. data.Means];
        var batches = data.Batches
            .Zip(filter.Gains, (batch, gain) => (Batch: batch, Gain: gain, data.ObservationModels[batch.Series].IsExact))
            .ToList();
        Events = [.. batches.Select(b => b.IsExact ? null : WithoutReporting(b.Batch, b.Gain))];
        LogNormaliser = (count * Math.Log(2 * Math.PI) / 2)
            + batches.Where(b => b.IsExact).Sum(b => filter.LogScales.Skip(b.Batch.First).Take(b.Batch.Rows.Length).Sum());
        Columns = new double[count][];
        var column = new double[count];
        for (var k = 0; k < count; k++)
        {
            Array.Clear(column);
            column[k] = 1;
            filter.Whiten(column);
            foreach (var (batch, gain, _) in batches.Where(b => !b.IsExact))
            {
                for (var row = batch.Rows.Length - 1; row >= 0; row--)
                {
                    column[batch.First + row] = TensorPrimitives.Dot<double>(gain.Lower(row), column.AsSpan(batch.First, row + 1));
                }
            }

            Columns[k] = column[k..];
        }
    }

    public double[] Parameters { get; }

    public double[] Means { get; }

    /// <summary>The part of the density's normaliser that stays as it is.</summary>
    public double LogNormaliser { get; }

    /// <summary>
    /// The columns, from the diagonal down, of the linear map from the data's deviations to their innovations:
    /// whitened for a series that reports exactly, and as it is for one with reporting noise.
    /// </summary>
    public double[][] Columns { get; }

    /// <summary>For each batch with reporting noise, the lower triangle of its events' covariance given the earlier data.</summary>
    public double[][]?[] Events { get; }

    private static double[][] WithoutReporting(Batch batch, Gain gain) =>
    [
        .. batch.Rows.Select((_, i) => Enumerable.Range(0, i + 1)
            .Select(j => TensorPrimitives.Dot<double>(gain.Lower(i)[..(j + 1)], gain.Lower(j)) - batch.Noise(i, j)).ToArray()),
    ];
}
