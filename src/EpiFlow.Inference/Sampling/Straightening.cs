using System.Numerics.Tensors;

namespace EpiFlow.Inference.Sampling;

/// <summary>
/// Coordinates in which the posterior is close to a standard normal. Data pin down a few combinations of the parameters, and the ridge
/// on which they hold is curved; each bend shifts one stiff axis by a quadratic in the softer ones, which makes the ridge straight
/// and leaves volumes alone.
/// </summary>
/// <param name="Frame">The bends act in this Gaussian's white coordinates.</param>
/// <param name="Bends">The stiffest first.</param>
/// <param name="Spines">What the bends leave along a few parameters. They shift a straight point in turn, before the bends do.</param>
internal sealed record Straightening(Gaussian Frame, Bend[] Bends, Spine[] Spines)
{
    /// <summary>The same everywhere.</summary>
    public double LogJacobian() => Frame.Factor.Sum(row => Math.Log(row[^1]));

    /// <summary>The two spans may be the same.</summary>
    public void ToFree(ReadOnlySpan<double> straight, Span<double> free)
    {
        Span<double> shifted = stackalloc double[straight.Length], white = stackalloc double[straight.Length];
        straight.CopyTo(shifted);
        ShiftAlongSpines(shifted);
        shifted.CopyTo(white);
        foreach (var bend in Bends)
        {
            TensorPrimitives.MultiplyAdd(bend.Axis, bend.Shift(shifted), white, white);
        }

        Frame.Colour(white, free);
    }

    public double[] FromFree(ReadOnlySpan<double> free)
    {
        var straight = Frame.Whiten(free);
        for (var k = Bends.Length - 1; k >= 0; k--)
        {
            TensorPrimitives.MultiplyAdd(Bends[k].Axis, -Bends[k].Shift(straight), straight, straight);
        }

        for (var k = Spines.Length - 1; k >= 0; k--)
        {
            Spines[k].Shift(straight, -1);
        }

        return straight;
    }

    /// <summary>Turns a gradient by the free coordinates into the gradient by these, in place.</summary>
    public void PullBack(ReadOnlySpan<double> straight, Span<double> gradient)
    {
        Span<double> shifted = stackalloc double[straight.Length], white = stackalloc double[straight.Length];
        straight.CopyTo(shifted);
        ShiftAlongSpines(shifted);
        Frame.WhitenGradient(gradient, white);
        white.CopyTo(gradient);
        foreach (var bend in Bends)
        {
            var along = TensorPrimitives.Dot(bend.Axis, white);
            for (var i = 0; i < gradient.Length; i++)
            {
                gradient[i] += along * TensorPrimitives.Dot(bend.Curvature[i], shifted);
            }
        }

        // A spine needs only the place on its axis, which its own shift leaves alone.
        for (var k = Spines.Length - 1; k >= 0; k--)
        {
            Spines[k].PullBack(shifted, gradient);
            Spines[k].Shift(shifted, -1);
        }
    }

    private void ShiftAlongSpines(Span<double> point)
    {
        foreach (var spine in Spines)
        {
            spine.Shift(point, 1);
        }
    }
}

/// <summary>A shift along a unit axis by half a quadratic form.</summary>
/// <param name="Curvature">Symmetric, and blind to this axis and every stiffer one, so that the shifts can be undone in turn.</param>
internal sealed record Bend(double[] Axis, double[][] Curvature)
{
    public double Shift(ReadOnlySpan<double> point)
    {
        var sum = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            sum += point[i] * TensorPrimitives.Dot(Curvature[i], point);
        }

        return sum / 2;
    }
}
