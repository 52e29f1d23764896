using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Surrogates;
using EpiFlow.Inference.Sampling.Trajectories;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>
/// Builds the transport map that straightens a posterior: quadratic shears from the surrogate's third derivatives along the stiffest
/// axes, and then spline shears. The surrogate may be wrong and the ridge no parabola, so each is kept only if it carries Gaussian
/// draws to a higher exact density, which lowers the Kullback-Leibler divergence of the mapped Gaussian from the posterior.
/// </summary>
internal sealed class RidgeSurvey(IPosterior posterior, LocalApproximation local, Execution execution)
{
    private const int MaxQuadratics = 6;
    private const int MaxSplines = 5;
    private const double MinMiss = 1;
    private const int Trials = 48;
    private const double Difference = 0.5;
    private const double MinGain = 0.03;

    /// <summary>Splines keep a small model's chains from sticking in a tail. On large models they cost more than they save.</summary>
    private const int MaxParametersForSplines = 12;

    /// <summary>An axis is stiff if the posterior's variance along it is under this share of the prior's.</summary>
    private const double StiffShare = 0.25;

    private readonly WorkerPool<UnconstrainedDensity> _densities = new(() => new UnconstrainedDensity(posterior), execution);
    private readonly int _count = posterior.Parameters.Count;

    public TransportMap FindMap()
    {
        var map = AddQuadratics(new TransportMap(local.Gaussian, [], []));
        return _count <= MaxParametersForSplines ? AddSplines(map) : map;
    }

    private TransportMap AddQuadratics(TransportMap best)
    {
        var axes = StiffAxes();
        if (axes.Length == 0)
        {
            return best;
        }

        var surrogates = SurrogatesIn(best);
        var logDensities = LogDensities(best);
        var softer = CreateMatrix.DenseIdentity<double>(_count);
        foreach (var axis in axes)
        {
            softer -= axis.OuterProduct(axis);
            var columns = surrogates.Map(_count, (surrogate, k) => ThirdDerivative(surrogate, axis, softer.Column(k)));
            var third = CreateMatrix.DenseOfColumnVectors(columns);
            var curvature = softer * (third + third.Transpose()) * softer / 2;
            var sheared = best with { Quadratics = [.. best.Quadratics, new QuadraticShear([.. axis], curvature.ToRowArrays())] };
            var shearedLogDensities = LogDensities(sheared);
            if (IsGain(logDensities, shearedLogDensities))
            {
                best = sheared;
                logDensities = shearedLogDensities;
            }
        }

        return best;
    }

    // Each spline runs along the parameter whose tails lie furthest off the ridge. That is often one that meets its bound: its value
    // stops changing there while its coordinate goes on, which puts a corner in the ridge.
    private TransportMap AddSplines(TransportMap best)
    {
        var untried = local.Gaussian.Factor
            .Select(row => CreateVector.Dense<double>([.. row, .. new double[_count - row.Length]]).Normalize(2))
            .ToList();
        for (var tries = Math.Min(MaxSplines, _count - 1); tries > 0; tries--)
        {
            var surrogates = SurrogatesIn(best);
            var misses = surrogates.Map(untried.Count, (surrogate, k) => new RidgeTracer(surrogate, untried[k]).Miss());
            var (axis, miss) = untried.Zip(misses).MaxBy(pair => pair.Second);
            if (miss < MinMiss)
            {
                break;
            }

            untried.Remove(axis);
            if (RidgeTracer.Trace(surrogates, axis) is { } spline
                && best with { Splines = [spline, .. best.Splines] } is var traced
                && IsGain(LogDensities(best, axis), LogDensities(traced, axis)))
            {
                best = traced;
            }
        }

        return best;
    }

    private static bool IsGain(double[] before, double[] after) =>
        after.Zip(before, (a, b) => a - b).Where(double.IsFinite).Sum() > MinGain * Trials;

    private WorkerPool<SurrogateDensity> SurrogatesIn(TransportMap map)
    {
        var metric = new Metric(map, Gaussian.Standard(_count));
        var uncorrected = new SurrogateCorrection(Offset: 0, Scale: 1, Coefficients: []);
        return new(
            () => new SurrogateDensity(posterior, new UnconstrainedDensity(posterior), metric, uncorrected, execution.Cancellation),
            execution);
    }

    private Vector<double>[] StiffAxes()
    {
        var rows = local.Gaussian.Factor.Zip(local.PriorCurvatures(), (row, curvature) =>
            (double[])[.. row.Select(entry => entry * Math.Sqrt(curvature)), .. new double[_count - row.Length]]);
        var eigen = Moments.OuterProducts(rows, _count).Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, _count)
            .Where(k => eigen.D[k, k] < StiffShare)
            .OrderBy(k => eigen.D[k, k])
            .Take(Math.Min(MaxQuadratics, _count - 1))
            .Select(eigen.EigenVectors.Column)];
    }

    // The gradient's mixed second difference, which is exact on a parabolic ridge however long the differences are.
    private Vector<double> ThirdDerivative(SurrogateDensity surrogate, Vector<double> axis, Vector<double> across)
    {
        var point = new PhasePoint(_count);
        var sum = new double[_count];
        foreach (var (up, over) in (ReadOnlySpan<(int, int)>)[(1, 1), (1, -1), (-1, 1), (-1, -1)])
        {
            (Difference * ((up * axis) + (over * across))).AsArray().CopyTo(point.Position, 0);
            surrogate.Evaluate(point);
            if (!double.IsFinite(point.LogDensity))
            {
                return CreateVector.Dense<double>(_count);
            }

            TensorPrimitives.MultiplyAdd(point.Gradient, up * over / (4 * Difference * Difference), sum, sum);
        }

        return CreateVector.Dense(sum);
    }

    // Every map is tried on the same draws, which for a spline are stretched to reach its tails.
    private double[] LogDensities(TransportMap map, Vector<double>? stretched = null)
    {
        var random = new RandomStream(0);
        var points = new double[Trials][];
        for (var k = 0; k < Trials; k++)
        {
            var reference = points[k] = new double[_count];
            random.Normals(reference);
            if (stretched?.AsArray() is { } axis)
            {
                TensorPrimitives.MultiplyAdd(axis, 0.7 * TensorPrimitives.Dot<double>(axis, reference), reference, reference);
            }

            map.ToFree(reference, reference);
        }

        return _densities.Map(Trials, (exact, k) => exact.At(points[k]).LogDensity);
    }
}
