using EpiFlow.Inference.Numerics;
using EpiFlow.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Posteriors;

/// <summary>
/// The Hessian of minus the log posterior, by finite differences. They are taken along directions in which the posterior is about
/// round, as the soft directions would otherwise drown in the error of the stiff ones.
/// </summary>
internal static class Hessian
{
    private const double Step = 3e-4;

    /// <param name="likelihoods">In double precision.</param>
    public static Matrix<double> At(double[] point, Matrix<double> fisher, ParameterSpace space, WorkerPool<LogLikelihood> likelihoods)
    {
        var factor = Matrices.Factorise(fisher, a => Math.Pow(space.Priors[a].Spread, -2)).Factor;
        var directions = (Step * factor.Inverse()).ToRowArrays();
        var centre = likelihoods.Use(likelihood => likelihood(point));
        var singles = likelihoods.Map(space.Count, (likelihood, a) => likelihood(Moved(point, a)));
        var pairs = likelihoods.Map(space.Count, (likelihood, a) =>
            Enumerable.Range(0, a + 1).Select(b => likelihood(Moved(Moved(point, a), b))).ToArray());

        // Against a wall of impossible values there is no second difference, and the expected curvature stands in.
        var expected = factor.Inverse() * fisher * factor.Inverse().Transpose();
        var round = Matrix<double>.Build.Dense(space.Count, space.Count, (a, b) =>
        {
            var second = (singles[a] + singles[b] - centre - pairs[Math.Max(a, b)][Math.Min(a, b)]) / (Step * Step);
            return double.IsFinite(second) ? second : expected[a, b];
        });
        var priors = Matrix<double>.Build.DenseDiagonal(space.Count, space.Count, a => Curvature(space.Priors[a], point[a]));
        var hessian = (factor * round * factor.Transpose()) + priors;
        return (hessian + hessian.Transpose()) / 2;

        double[] Moved(double[] from, int direction) => [.. from.Zip(directions[direction], (value, move) => value + move)];
    }

    private static double Curvature(Prior prior, double value)
    {
        var step = 1e-6 * (value == 0 ? 1 : Math.Abs(value));
        return (prior.LogDensitySlope(value - step) - prior.LogDensitySlope(value + step)) / (2 * step);
    }
}
