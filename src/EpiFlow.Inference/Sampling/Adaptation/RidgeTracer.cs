using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Surrogates;
using EpiFlow.Inference.Sampling.Trajectories;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Sampling.Adaptation;

/// <summary>Follows a ridge both ways along an axis, finding its crest at each knot, until the density has fallen away.</summary>
internal sealed class RidgeTracer(SurrogateDensity surrogate, Vector<double> axis)
{
    private const int MaxKnots = 16;
    private const int MaxSteps = 40;
    private const double MaxFall = 12;
    private const double LevelSlope = 0.03;

    private static readonly double[] Probes = [-3, -1.5, 1.5, 3];

    private readonly PhasePoint _point = new(axis.Count);

    /// <summary>About how many standard deviations the axis lies off the ridge, at worst.</summary>
    public double Miss() => Probes.Max(place => Evaluate(place * axis).Slope.L2Norm());

    /// <summary>Null where the ridge cannot be followed.</summary>
    public static SplineShear? Trace(WorkerPool<SurrogateDensity> surrogates, Vector<double> axis)
    {
        var (origin, peak) = surrogates.Use(surrogate => new RidgeTracer(surrogate, axis).Crest(0 * axis));
        var sides = surrogates.Map(2, (surrogate, side) =>
            new RidgeTracer(surrogate, axis).Follow(origin, peak, direction: side == 0 ? -1 : 1));
        var crests = Enumerable.Reverse(sides[0]).Append(origin).Concat(sides[1]);
        double[][] knots = [.. crests.Select(crest => Across(axis, crest).ToArray())];
        return knots.Length < 3 ? null : new([.. axis], -sides[0].Count * SplineShear.Spacing, knots);
    }

    private static Vector<double> Across(Vector<double> axis, Vector<double> vector) => vector - (axis.DotProduct(vector) * axis);

    private List<Vector<double>> Follow(Vector<double> origin, double peak, int direction)
    {
        var crests = new List<Vector<double>>();
        var last = origin;
        var heading = direction * SplineShear.Spacing * axis;
        var height = peak;
        while (crests.Count < MaxKnots && height > peak - MaxFall)
        {
            (var crest, height) = Crest(last + heading);
            if (double.IsFinite(height))
            {
                crests.Add(crest);
                heading = crest - last;
                last = crest;
            }
        }

        return crests;
    }

    // Gradient ascent across the axis, with Barzilai and Borwein's step.
    private (Vector<double> Position, double LogDensity) Crest(Vector<double> position)
    {
        var (height, slope) = Evaluate(position);
        var rate = 0.5;
        for (var step = 0; step < MaxSteps && double.IsFinite(height) && slope.L2Norm() > LevelSlope; step++)
        {
            var move = rate * slope;
            var (nextHeight, nextSlope) = Evaluate(position + move);
            if (!(nextHeight > height))
            {
                rate /= 4;
                continue;
            }

            var bend = move * (slope - nextSlope);
            position = position + move;
            height = nextHeight;
            slope = nextSlope;
            rate = bend > 0 ? move * move / bend : 2 * rate;
        }

        return (position, height);
    }

    private (double LogDensity, Vector<double> Slope) Evaluate(Vector<double> position)
    {
        position.AsArray().CopyTo(_point.Position, 0);
        surrogate.Evaluate(_point);
        return (_point.LogDensity, Across(axis, CreateVector.Dense(_point.Gradient)));
    }
}
