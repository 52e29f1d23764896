using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>Follows a ridge both ways along an axis, finding its crest at each knot, until the density has fallen away.</summary>
internal sealed class SpineTracer(Guide guide, Vector<double> axis)
{
    private const int MaxKnots = 16;
    private const int MaxSteps = 40;
    private const double GreatestFall = 12;
    private const double LevelSlope = 0.03;

    private static readonly double[] Probes = [-3, -1.5, 1.5, 3];

    private readonly PhasePoint _point = new(axis.Count);

    /// <summary>About how many standard deviations the axis lies off the ridge, at worst.</summary>
    public double Miss() => Probes.Max(place => Evaluate(place * axis).Slope.L2Norm());

    /// <summary>Null where the ridge cannot be followed.</summary>
    public static Spine? Trace(WorkerPool<Guide> guides, Vector<double> axis)
    {
        var (origin, peak) = guides.Use(guide => new SpineTracer(guide, axis).Crest(0 * axis));
        var sides = guides.Map(2, (guide, side) => new SpineTracer(guide, axis).Follow(origin, peak, direction: side == 0 ? -1 : 1));
        var crests = Enumerable.Reverse(sides[0]).Append(origin).Concat(sides[1]);
        double[][] knots = [.. crests.Select(crest => Across(axis, crest).ToArray())];
        return knots.Length < 3 ? null : new([.. axis], -sides[0].Count * Spine.Spacing, knots);
    }

    private static Vector<double> Across(Vector<double> axis, Vector<double> vector) => vector - (axis.DotProduct(vector) * axis);

    private List<Vector<double>> Follow(Vector<double> origin, double peak, int direction)
    {
        var crests = new List<Vector<double>>();
        var (last, heading, height) = (origin, direction * Spine.Spacing * axis, peak);
        while (crests.Count < MaxKnots && height > peak - GreatestFall)
        {
            (var crest, height) = Crest(last + heading);
            if (double.IsFinite(height))
            {
                crests.Add(crest);
                (last, heading) = (crest, crest - last);
            }
        }

        return crests;
    }

    // Gradient ascent across the axis, with Barzilai and Borwein's step.
    private (Vector<double> Position, double Height) Crest(Vector<double> position)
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
            (position, height, slope, rate) = (position + move, nextHeight, nextSlope, bend > 0 ? move * move / bend : 2 * rate);
        }

        return (position, height);
    }

    private (double Height, Vector<double> Slope) Evaluate(Vector<double> position)
    {
        position.AsArray().CopyTo(_point.Position, 0);
        guide.Evaluate(_point);
        return (_point.LogDensity, Across(axis, CreateVector.Dense(_point.Gradient)));
    }
}
