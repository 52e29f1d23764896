using System.Numerics.Tensors;
using System.Text.Json.Serialization;
using EpiFlow.Inference.Numerics;

namespace EpiFlow.Inference.Sampling.Reparameterisation;

/// <summary>
/// A transport map from reference coordinates, in which the posterior is close to a standard normal, to free ones:
/// <c>free = Frame(Quadratics(Splines(reference)))</c>. Data pin down a few combinations of the parameters, and the ridge on which they
/// hold is curved. The shears straighten that ridge, and have a Jacobian of 1.
/// </summary>
/// <param name="Frame">The shears act in this Gaussian's white coordinates.</param>
/// <param name="Quadratics">Each shifts one stiff axis by a quadratic in the softer ones. The stiffest is first.</param>
/// <param name="Splines">They take up the curvature that the quadratics leave along a few parameters.</param>
internal sealed record TransportMap(
    Gaussian Frame,
    [property: JsonPropertyName("bends")] QuadraticShear[] Quadratics,
    [property: JsonPropertyName("spines")] SplineShear[] Splines)
{
    /// <summary>The same everywhere.</summary>
    public double LogJacobian() => Frame.Factor.Sum(row => Math.Log(row[^1]));

    /// <summary>The two spans may be the same.</summary>
    public void ToFree(ReadOnlySpan<double> reference, Span<double> free)
    {
        Span<double> shifted = stackalloc double[reference.Length], white = stackalloc double[reference.Length];
        reference.CopyTo(shifted);
        ApplySplines(shifted);
        shifted.CopyTo(white);
        foreach (var shear in Quadratics)
        {
            TensorPrimitives.MultiplyAdd(shear.Axis, shear.Shift(shifted), white, white);
        }

        Frame.Colour(white, free);
    }

    public double[] FromFree(ReadOnlySpan<double> free)
    {
        var reference = Frame.Whiten(free);
        for (var k = Quadratics.Length - 1; k >= 0; k--)
        {
            TensorPrimitives.MultiplyAdd(Quadratics[k].Axis, -Quadratics[k].Shift(reference), reference, reference);
        }

        for (var k = Splines.Length - 1; k >= 0; k--)
        {
            Splines[k].Shift(reference, -1);
        }

        return reference;
    }

    /// <summary>Turns a gradient by the free coordinates into the gradient by these, in place.</summary>
    public void PullBack(ReadOnlySpan<double> reference, Span<double> gradient)
    {
        Span<double> shifted = stackalloc double[reference.Length], white = stackalloc double[reference.Length];
        reference.CopyTo(shifted);
        ApplySplines(shifted);
        Frame.WhitenGradient(gradient, white);
        white.CopyTo(gradient);
        foreach (var shear in Quadratics)
        {
            var along = TensorPrimitives.Dot(shear.Axis, white);
            for (var i = 0; i < gradient.Length; i++)
            {
                gradient[i] += along * TensorPrimitives.Dot(shear.Curvature[i], shifted);
            }
        }

        // A spline needs only the place on its axis, which its own shift leaves alone.
        for (var k = Splines.Length - 1; k >= 0; k--)
        {
            Splines[k].PullBack(shifted, gradient);
            Splines[k].Shift(shifted, -1);
        }
    }

    private void ApplySplines(Span<double> point)
    {
        foreach (var spline in Splines)
        {
            spline.Shift(point, 1);
        }
    }
}
