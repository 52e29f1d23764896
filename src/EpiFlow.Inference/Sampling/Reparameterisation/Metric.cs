using System.Text.Json.Serialization;
using EpiFlow.Inference.Numerics;

namespace EpiFlow.Inference.Sampling.Reparameterisation;

/// <summary>The white coordinates in which trajectories run with unit mass. The map to free coordinates has a constant Jacobian.</summary>
/// <param name="TransportMap">Fixed before warm-up.</param>
/// <param name="Gaussian">Over the reference coordinates; warm-up refines it.</param>
internal sealed record Metric([property: JsonPropertyName("straightening")] TransportMap TransportMap, Gaussian Gaussian)
{
    public void ToFree(ReadOnlySpan<double> white, Span<double> free)
    {
        Span<double> reference = stackalloc double[white.Length];
        Gaussian.Colour(white, reference);
        TransportMap.ToFree(reference, free);
    }

    public double[] Whiten(ReadOnlySpan<double> free) => Gaussian.Whiten(TransportMap.FromFree(free));

    /// <summary>Turns a gradient by the free coordinates, which it overwrites, into the gradient by the white ones.</summary>
    public void WhitenGradient(ReadOnlySpan<double> white, Span<double> gradient, Span<double> whiteGradient)
    {
        Span<double> reference = stackalloc double[white.Length];
        Gaussian.Colour(white, reference);
        TransportMap.PullBack(reference, gradient);
        Gaussian.WhitenGradient(gradient, whiteGradient);
    }
}
