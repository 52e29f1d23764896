namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>The white coordinates in which trajectories run with unit mass. The map to free coordinates has a constant Jacobian.</summary>
/// <param name="Straightening">Fixed before warm-up.</param>
/// <param name="Gaussian">Over the straight coordinates; warm-up refines it.</param>
internal sealed record Metric(Straightening Straightening, Gaussian Gaussian)
{
    public void ToFree(ReadOnlySpan<double> white, Span<double> free)
    {
        Span<double> straight = stackalloc double[white.Length];
        Gaussian.Colour(white, straight);
        Straightening.ToFree(straight, free);
    }

    public double[] Whiten(ReadOnlySpan<double> free) => Gaussian.Whiten(Straightening.FromFree(free));

    /// <summary>Turns a gradient by the free coordinates, which it overwrites, into the gradient by the white ones.</summary>
    public void WhitenGradient(ReadOnlySpan<double> white, Span<double> gradient, Span<double> whiteGradient)
    {
        Span<double> straight = stackalloc double[white.Length];
        Gaussian.Colour(white, straight);
        Straightening.PullBack(straight, gradient);
        Gaussian.WhitenGradient(gradient, whiteGradient);
    }
}
