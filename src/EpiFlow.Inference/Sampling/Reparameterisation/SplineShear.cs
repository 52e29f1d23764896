using System.Numerics.Tensors;

namespace EpiFlow.Inference.Sampling.Reparameterisation;

/// <summary>
/// A ridge's course along one soft axis, as a shift across that axis: a Catmull-Rom spline through evenly spaced knots, straight
/// beyond the last. It follows the ridge into the tails, where a parabola has left it.
/// </summary>
/// <param name="Axis">A unit vector.</param>
/// <param name="First">The first knot's place on the axis.</param>
/// <param name="Knots">At least two shifts, each at right angles to the axis, so that shifting never changes the place on it.</param>
internal sealed record SplineShear(double[] Axis, double First, double[][] Knots)
{
    public const double Spacing = 0.5;

    /// <param name="sign">1 to shift the point, and -1 to undo that.</param>
    public void Shift(Span<double> point, double sign)
    {
        var (knot, u) = Locate(point);
        Add(knot - 1, sign * u * (((2 - u) * u) - 1) / 2, point);
        Add(knot, sign * (((((3 * u) - 5) * u * u) / 2) + 1), point);
        Add(knot + 1, sign * u * (((4 - (3 * u)) * u) + 1) / 2, point);
        Add(knot + 2, sign * (u - 1) * u * u / 2, point);
    }

    /// <summary>Turns a gradient by the shifted point into the gradient by the point, in place.</summary>
    public void PullBack(ReadOnlySpan<double> point, Span<double> gradient)
    {
        var (knot, u) = Locate(point);
        Span<double> slope = stackalloc double[point.Length];
        Add(knot - 1, (((4 - (3 * u)) * u) - 1) / 2, slope);
        Add(knot, ((9 * u) - 10) * u / 2, slope);
        Add(knot + 1, (((8 - (9 * u)) * u) + 1) / 2, slope);
        Add(knot + 2, ((3 * u) - 2) * u / 2, slope);
        TensorPrimitives.MultiplyAdd(Axis, TensorPrimitives.Dot<double>(slope, gradient) / Spacing, gradient, gradient);
    }

    // The knot before a point, and the share of the way to the next.
    private (double Knot, double Share) Locate(ReadOnlySpan<double> point)
    {
        var place = (TensorPrimitives.Dot(Axis, point) - First) / Spacing;
        return (Math.Floor(place), place - Math.Floor(place));
    }

    // Knots beyond either end lie on the line through the last two.
    private void Add(double knot, double weight, Span<double> sum)
    {
        var index = Math.Clamp((int)knot, 0, Knots.Length - 2);
        TensorPrimitives.MultiplyAdd(Knots[index], weight * (index + 1 - knot), sum, sum);
        TensorPrimitives.MultiplyAdd(Knots[index + 1], weight * (knot - index), sum, sum);
    }
}
