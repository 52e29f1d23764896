using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Sampling.Importance;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Tests.Sampling;

public sealed class LaplaceSamplerTests : SamplerHarness
{
    private protected override SampleOptions Options { get; } = new() { Method = SampleMethod.Laplace };

    // With no curvature to start from, no proposal finds a posterior this narrow.
    private protected override KnownPosterior Lengthy => KnownPosteriors.Named("misjudged curvature");

    private protected override int MidwayCall => 300;

    [Theory]
    [InlineData("stiff curved")]
    [InlineData("stiff wavy")]
    public void It_follows_a_stiff_ridge(string problem) => AssertRecovers(KnownPosteriors.Named(problem));

    [Theory]
    [InlineData("correlated")]
    [InlineData("bounded")]
    [InlineData("walled")]
    [InlineData("curved")]
    public void A_small_posterior_and_its_evidence_take_few_likelihoods(string problem)
    {
        var known = KnownPosteriors.Named(problem);
        var calls = 0;
        Surrogate counted = (values, gradient) =>
        {
            calls++;
            return known.Exact(values, gradient);
        };
        var posterior = known with { Exact = counted, Approximate = known.Exact };
        var sample = Sampler.Sample(posterior, Options, new(1));
        var evidence = EvidenceEstimator.Estimate(posterior, sample, new EvidenceOptions(), new(1));
        Assert.NotNull(sample.Importance);
        Assert.InRange(calls, 400, 2000);
        Assert.InRange(evidence.StdError!.Value, 0, 0.05);
        Assert.Equal(known.LogEvidence, evidence.LogEvidence, 4 * evidence.StdError.Value);
    }

    [Fact]
    public void Where_the_weights_cannot_be_trusted_the_draws_are_the_Hamiltonian_samplers()
    {
        var result = Sampler.Sample(Lengthy, Options, new(1));
        Assert.Null(result.Importance);
        Assert.Equal(Sampler.Sample(Lengthy, new SampleOptions(), new(1)).Draws, result.Draws);
    }

    [Fact]
    public void Gamma_beta_and_exponential_priors_give_their_known_posteriors() => AssertRecovers(KnownPosteriors.Independent(
        (new Prior(PriorFamily.Gamma, 2, 1), 1, 1, double.PositiveInfinity),
        (new Prior(PriorFamily.Beta, 0.3, 0.15), 0.9, 0.3, double.PositiveInfinity),
        (new Prior(PriorFamily.Exponential, 1, 0), 0, 1, double.PositiveInfinity)));

    [Theory]
    [InlineData(0.2, true)]
    [InlineData(1.0, false)]
    public void The_diagnostic_measures_the_tail_of_Pareto_weights(double shape, bool isReliable)
    {
        var random = new RandomStream(1);
        var smoothing = new ParetoSmoothing([.. Enumerable.Range(0, 100_000).Select(_ => shape * random.Exponential())]);
        Assert.Equal(shape, smoothing.Shape, 0.15);
        Assert.Equal(isReliable, smoothing.IsReliable);
    }
}
