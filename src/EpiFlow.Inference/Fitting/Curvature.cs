using System.Numerics.Tensors;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>The Fisher information and the Hessian at a point, over the parameter values, by finite differences.</summary>
internal sealed class Curvature(ParameterSpace space, WorkerPool<KalmanFilter> filters, double[] point)
{
    private const int MostDataForExactTrace = 160;
    private const int RandomProbes = 32;

    /// <summary>
    /// Equation B1 of Li et al. (2021), through the whitened data z and their scales s: <c>E[∂z · ∂z] + ∂log s · ∂log s</c>.
    /// The expectation over the data is exact for short series. For long ones its small part that comes from the covariance is
    /// averaged over random signs (Hutchinson 1990).
    /// </summary>
    public Matrix<double> Fisher(RandomStream random)
    {
        var (datasets, here) = filters.Use(filter =>
        {
            filter.LogLikelihood(point);
            var noises = Noises(filter.Measurements.Count, random);
            noises.ForEach(noise => filter.Colour(noise));
            double[][] data = [[.. filter.Measurements.Means], .. noises];
            return (data, Whiten(filter, data));
        });
        return Matrices.Gram(filters.Map(space.Count, (filter, a) =>
        {
            var spread = Spread(space.Priors[a]);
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
        }));
    }

    /// <summary>
    /// The Hessian of minus the log posterior. Differences are taken along directions in which the posterior is about round, as
    /// the soft directions would otherwise drown in the error of the stiff ones.
    /// </summary>
    public Matrix<double> Hessian(Matrix<double> fisher, Action<double> report)
    {
        const double step = 3e-4;
        var factor = Matrices.Factorise(fisher, a => Math.Pow(Spread(space.Priors[a]), -2)).Factor;
        var directions = (step * factor.Inverse()).ToRowArrays();
        var centre = filters.Use(filter => filter.LogLikelihood(point));
        var singles = filters.Map(space.Count, (filter, a) =>
            filter.LogLikelihood([.. point.Select((value, k) => value + directions[a][k])]));
        var rows = filters.Map(space.Count, (filter, a) =>
        {
            report(Math.Pow((double)a / space.Count, 2));
            return Enumerable.Range(0, a + 1)
                .Select(b => filter.LogLikelihood([.. point.Select((value, k) => value + directions[a][k] + directions[b][k])]))
                .ToArray();
        });

        // Against a wall of impossible values there is no second difference, and the expected curvature stands in.
        var expected = factor.Inverse() * fisher * factor.Inverse().Transpose();
        var round = Matrix<double>.Build.Dense(space.Count, space.Count, (a, b) =>
            (singles[a] + singles[b] - centre - rows[Math.Max(a, b)][Math.Min(a, b)]) / (step * step) is var second
                && double.IsFinite(second)
                ? second
                : expected[a, b]);
        var hessian = (factor * round * factor.Transpose()) + Matrix<double>.Build.DenseDiagonal(space.Count, space.Count, PriorCurvature);
        return (hessian + hessian.Transpose()) / 2;
    }

    private static double Spread(Prior prior) => (prior.Quantile(0.84) - prior.Quantile(0.16)) / 2;

    /// <summary>Vectors whose outer products sum to the identity, exactly or on average.</summary>
    private static List<double[]> Noises(int count, RandomStream random) => count <= MostDataForExactTrace
        ? [.. Matrix<double>.Build.DenseIdentity(count).ToRowArrays()]
        : [.. Matrix<double>.Build.Dense(RandomProbes, count, (_, _) => ((2 * random.Index(2)) - 1) / Math.Sqrt(RandomProbes))
            .ToRowArrays()];

    /// <summary>The log scales, the whitened first dataset, and the other datasets, which are deviations, whitened.</summary>
    private static double[] Whiten(KalmanFilter filter, double[][] datasets)
    {
        var count = filter.Measurements.Count;
        double[] all = [.. filter.LogScales, .. datasets.SelectMany(data => data)];
        TensorPrimitives.Subtract<double>(datasets[0], filter.Measurements.Means, all.AsSpan(count, count));
        for (var first = count; first < all.Length; first += count)
        {
            filter.Whiten(all.AsSpan(first, count));
        }

        return all;
    }

    private double PriorCurvature(int a)
    {
        var (prior, step) = (space.Priors[a], 1e-6 * (point[a] == 0 ? 1 : Math.Abs(point[a])));
        return (prior.LogDensitySlope(point[a] - step) - prior.LogDensitySlope(point[a] + step)) / (2 * step);
    }
}
