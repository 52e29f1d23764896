using System.Numerics.Tensors;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>
/// Finds the bends that straighten a posterior, from the surrogate's third derivatives along the stiffest axes, and then the spines.
/// The surrogate may be wrong and the ridge no parabola, so each is kept only if it carries Gaussian draws to a higher exact density.
/// </summary>
internal sealed class RidgeSurvey(IPosterior posterior, LocalApproximation local, Execution execution)
{
    private const int MaxBends = 6;
    private const int MaxSpines = 5;
    private const double MinMiss = 1;
    private const int Trials = 48;
    private const double Difference = 0.5;
    private const double MinGain = 0.03;

    /// <summary>An axis is stiff if the posterior's variance along it is under this share of the prior's.</summary>
    private const double StiffShare = 0.25;

    private readonly WorkerPool<FreeDensity> _densities = new(() => new(posterior), execution);
    private readonly int _count = posterior.Parameters.Count;

    public Straightening Straighten() => AddSpines(AddBends(new(local.Gaussian, [], [])));

    private Straightening AddBends(Straightening best)
    {
        var axes = StiffAxes();
        if (axes.Length == 0)
        {
            return best;
        }

        var guides = GuidesIn(best);
        var heights = Heights(best);
        var softer = CreateMatrix.DenseIdentity<double>(_count);
        foreach (var axis in axes)
        {
            softer -= axis.OuterProduct(axis);
            var third = CreateMatrix.DenseOfColumnVectors(guides.Map(_count, (guide, k) => ThirdDerivative(guide, axis, softer.Column(k))));
            var curvature = softer * (third + third.Transpose()) * softer / 2;
            var bent = best with { Bends = [.. best.Bends, new([.. axis], curvature.ToRowArrays())] };
            var bentHeights = Heights(bent);
            if (IsGain(heights, bentHeights))
            {
                (best, heights) = (bent, bentHeights);
            }
        }

        return best;
    }

    // Each spine runs along the parameter whose tails lie furthest off the ridge. That is often one that meets its bound: its value
    // stops changing there while its coordinate goes on, which puts a corner in the ridge.
    private Straightening AddSpines(Straightening best)
    {
        var untried = local.Gaussian.Factor
            .Select(row => CreateVector.Dense<double>([.. row, .. new double[_count - row.Length]]).Normalize(2))
            .ToList();
        for (var tries = Math.Min(MaxSpines, _count - 1); tries > 0; tries--)
        {
            var guides = GuidesIn(best);
            var misses = guides.Map(untried.Count, (guide, k) => new SpineTracer(guide, untried[k]).Miss());
            var (axis, miss) = untried.Zip(misses).MaxBy(pair => pair.Second);
            if (miss < MinMiss)
            {
                break;
            }

            untried.Remove(axis);
            if (SpineTracer.Trace(guides, axis) is { } spine
                && best with { Spines = [spine, .. best.Spines] } is var traced
                && IsGain(Heights(best, axis), Heights(traced, axis)))
            {
                best = traced;
            }
        }

        return best;
    }

    private static bool IsGain(double[] before, double[] after) =>
        after.Zip(before, (a, b) => a - b).Where(double.IsFinite).Sum() > MinGain * Trials;

    private WorkerPool<Guide> GuidesIn(Straightening straightening)
    {
        var tuning = new Tuning(new(straightening, Gaussian.Standard(_count)), new(Offset: 0, Scale: 1, []), Stride: default);
        return new(() => new(posterior, new(posterior), tuning, execution.Cancellation), execution);
    }

    private Vector<double>[] StiffAxes()
    {
        var rows = local.Gaussian.Factor.Zip(local.PriorCurvatures(), (row, curvature) =>
            (double[])[.. row.Select(entry => entry * Math.Sqrt(curvature)), .. new double[_count - row.Length]]);
        var eigen = Moments.OuterProducts(rows, _count).Evd(Symmetricity.Symmetric);
        return [.. Enumerable.Range(0, _count)
            .Where(k => eigen.D[k, k] < StiffShare)
            .OrderBy(k => eigen.D[k, k])
            .Take(Math.Min(MaxBends, _count - 1))
            .Select(eigen.EigenVectors.Column)];
    }

    // The gradient's mixed second difference, which is exact on a parabolic ridge however long the differences are.
    private Vector<double> ThirdDerivative(Guide guide, Vector<double> axis, Vector<double> across)
    {
        var (point, sum) = (new PhasePoint(_count), new double[_count]);
        foreach (var (up, over) in (ReadOnlySpan<(int, int)>)[(1, 1), (1, -1), (-1, 1), (-1, -1)])
        {
            (Difference * ((up * axis) + (over * across))).AsArray().CopyTo(point.Position, 0);
            guide.Evaluate(point);
            if (!double.IsFinite(point.LogDensity))
            {
                return CreateVector.Dense<double>(_count);
            }

            TensorPrimitives.MultiplyAdd(point.Gradient, up * over / (4 * Difference * Difference), sum, sum);
        }

        return CreateVector.Dense(sum);
    }

    // Every straightening is tried on the same draws, which for a spine are stretched to reach its tails.
    private double[] Heights(Straightening straightening, Vector<double>? stretched = null)
    {
        var (random, points) = (new RandomStream(0), new double[Trials][]);
        for (var k = 0; k < Trials; k++)
        {
            var straight = points[k] = new double[_count];
            random.Normals(straight);
            if (stretched?.AsArray() is { } axis)
            {
                TensorPrimitives.MultiplyAdd(axis, 0.7 * TensorPrimitives.Dot<double>(axis, straight), straight, straight);
            }

            straightening.ToFree(straight, straight);
        }

        return _densities.Map(Trials, (exact, k) => exact.At(points[k]).LogDensity);
    }
}
