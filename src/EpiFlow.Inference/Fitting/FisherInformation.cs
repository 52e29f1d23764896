using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// Equation B1 of Li et al. (2021) by finite differences, through the whitened data z and their scales s:
/// <c>E[∂z · ∂z] + ∂log s · ∂log s</c>. The expectation over the data is exact for short series. For long ones its small part that
/// comes from the covariance is averaged over random signs (Hutchinson 1990). Where the gains depend on the data there is no closed
/// form, and the observed innovations stand in for the expectation, as they do in Fisher scoring.
/// </summary>
internal static class FisherInformation
{
    private const int MaxDataForExactTrace = 160;
    private const int RandomProbes = 32;

    /// <summary>The information at a point, over the parameter values.</summary>
    public static Matrix<double> At(double[] point, ParameterSpace space, WorkerPool<ILikelihood> filters, RandomStream random)
    {
        var (datasets, here) = filters.Use<(double[][], double[])>(filter =>
        {
            filter.LogLikelihood(point);
            if (filter.FollowsData)
            {
                return ([], Whiten(filter, []));
            }

            var noises = Noises(filter.Measurements.Count, random);
            noises.ForEach(noise => filter.Colour(noise));
            double[][] data = [[.. filter.Measurements.Means], .. noises];
            return (data, Whiten(filter, data));
        });
        return Matrices.Gram(filters.Map(space.Count, Derivatives));

        double[] Derivatives(ILikelihood filter, int a)
        {
            var spread = space.Priors[a].Spread;
            var size = 1e-6 * Math.Clamp(Math.Abs(point[a]), 1e-3 * spread, spread);
            foreach (var step in (double[])[size, -size])
            {
                if (double.IsFinite(filter.LogLikelihood([.. point.Select((value, b) => b == a ? value + step : value)])))
                {
                    var column = Whiten(filter, datasets);
                    TensorPrimitives.Subtract<double>(column, here, column);
                    TensorPrimitives.Divide<double>(column, step, column);
                    return column;
                }
            }

            return new double[here.Length];
        }
    }

    /// <summary>Vectors whose outer products sum to the identity, exactly or on average.</summary>
    private static List<double[]> Noises(int count, RandomStream random)
    {
        var noises = count <= MaxDataForExactTrace
            ? Matrix<double>.Build.DenseIdentity(count)
            : Matrix<double>.Build.Dense(RandomProbes, count, (_, _) => ((2 * random.Index(2)) - 1) / Math.Sqrt(RandomProbes));
        return [.. noises.ToRowArrays()];
    }

    /// <summary>The log scales, the whitened first dataset, and the other datasets, which are deviations, whitened.</summary>
    private static double[] Whiten(ILikelihood filter, double[][] datasets)
    {
        if (filter.FollowsData)
        {
            return [.. filter.LogScales, .. filter.Residuals];
        }

        var count = filter.Measurements.Count;
        double[] all = [.. filter.LogScales, .. datasets.SelectMany(data => data)];
        TensorPrimitives.Subtract<double>(datasets[0], filter.Measurements.Means, all.AsSpan(count, count));
        for (var first = count; first < all.Length; first += count)
        {
            filter.Whiten(all.AsSpan(first, count));
        }

        return all;
    }
}
