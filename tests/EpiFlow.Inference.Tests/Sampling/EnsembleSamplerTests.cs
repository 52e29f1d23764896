using EpiFlow.Inference.Sampling;

namespace EpiFlow.Inference.Tests.Sampling;

public sealed class EnsembleSamplerTests : SamplerHarness
{
    private protected override SampleOptions Options { get; } = new() { Method = SampleMethod.Ensemble };

    [Fact]
    public void Walkers_that_still_remember_their_starts_are_never_called_converged()
    {
        var lax = Options with { MaxDraws = 20, MinEss = 1, MaxRhat = 50 };
        var result = Sampler.Sample(KnownPosteriors.Linear(20), lax, new(1));
        Assert.False(result.Converged);
        Assert.Contains("starting points", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }
}
