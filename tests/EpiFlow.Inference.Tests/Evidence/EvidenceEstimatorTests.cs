using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Tests.Sampling;
using EpiFlow.Models.Priors;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Tests.Evidence;

public sealed class EvidenceEstimatorTests
{
    public static MatrixTheoryData<string, string> MonteCarloCases { get; } =
        new(["Bridge", "Thermodynamic"], ["correlated", "bounded", "walled", "curved", "tilted surrogate"]);

    [Theory]
    [MemberData(nameof(MonteCarloCases))]
    public void Monte_Carlo_methods_find_the_known_evidence_within_their_error(string method, string problem)
    {
        var posterior = KnownPosteriors.Named(problem);
        var result = Estimate(posterior, Enum.Parse<EvidenceMethod>(method), new(1));
        Assert.InRange(result.StdError!.Value, 0, 0.12);
        Assert.Equal(posterior.LogEvidence, result.LogEvidence, (3.5 * result.StdError.Value) + 1e-6);
        Assert.Empty(result.Warnings);
    }

    [Theory]
    [InlineData("Bridge")]
    [InlineData("Thermodynamic")]
    public void The_standard_error_matches_the_scatter_between_seeds(string method)
    {
        var posterior = KnownPosteriors.Named("bounded");
        var scores = Enumerable.Range(1, 16)
            .Select(seed => Estimate(posterior, Enum.Parse<EvidenceMethod>(method), new((ulong)seed)))
            .Select(result => (result.LogEvidence - posterior.LogEvidence) / result.StdError!.Value);
        Assert.InRange(scores.RootMeanSquare(), 0.5, 1.6);
    }

    [Theory]
    [InlineData("Bridge")]
    [InlineData("Thermodynamic")]
    [InlineData("Laplace")]
    public void The_estimate_does_not_depend_on_the_threads(string name)
    {
        var posterior = KnownPosteriors.Named("walled");
        var method = Enum.Parse<EvidenceMethod>(name);
        Assert.Equal(Estimate(posterior, method, new(1)).LogEvidence, Estimate(posterior, method, new(1, Threads: 3)).LogEvidence);
    }

    [Fact]
    public void Laplace_is_exact_for_a_Gaussian_that_a_bound_and_a_wall_cut()
    {
        var posterior = KnownPosteriors.Independent(
            (new(PriorFamily.Normal, 0, 1, lower: -0.1), 0.1, 0.5, double.PositiveInfinity), (new(PriorFamily.Normal, 0, 1), 0, 0.5, 0.4));
        var result = Estimate(posterior, EvidenceMethod.Laplace, new(1));
        Assert.Equal(posterior.LogEvidence, result.LogEvidence, 0.03);
        Assert.Null(result.StdError);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void Laplace_allows_for_the_slope_at_a_mode_on_a_bound_and_warns_of_it()
    {
        var posterior = KnownPosteriors.Independent((new(PriorFamily.Uniform, 0, 0, 0, 1), 1.5, 0.1, double.PositiveInfinity));
        var result = Estimate(posterior, EvidenceMethod.Laplace, new(1));
        Assert.Equal(posterior.LogEvidence, result.LogEvidence, 0.05);
        Assert.Contains("p0 is on a bound", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void An_indefinite_Hessian_gives_way_to_the_Fisher_information()
    {
        var posterior = KnownPosteriors.Linear(2) with { Hessian = [[1, 2], [2, 1]] };
        var result = Estimate(posterior, EvidenceMethod.Laplace, new(1));
        Assert.Equal(posterior.LogEvidence, result.LogEvidence, 1e-6);
        Assert.Single(result.Warnings);
    }

    [Fact]
    public void The_divergence_from_the_prior_is_that_of_two_Gaussians()
    {
        var posterior = KnownPosteriors.Linear(1);
        var mean = posterior.Means[0];
        var sd = posterior.Sds[0];
        var divergence = (((sd * sd) + (mean * mean) - 1) / 2) - Math.Log(sd);
        Assert.Equal(divergence, Estimate(posterior, EvidenceMethod.Bridge, new(1)).KlDivergence, 0.05);
    }

    [Fact]
    public void Bridge_sampling_copes_with_fewer_draws_than_parameters()
    {
        var posterior = KnownPosteriors.Linear(50);
        var sample = Sampler.Sample(posterior, new() { MaxDraws = 20 }, new(1));
        Assert.Equal(posterior.LogEvidence, EvidenceEstimator.Estimate(posterior, sample, new(), new(1)).LogEvidence, 0.5);
    }

    [Fact]
    public void Bridge_sampling_finds_the_coordinates_again_for_a_sample_stored_without_them()
    {
        var posterior = KnownPosteriors.Named("curved");
        var sample = Sampler.Sample(posterior, new(), new(1));
        Assert.NotNull(sample.TransportMap);
        var result = EvidenceEstimator.Estimate(posterior, sample with { TransportMap = null }, new(), new(1));
        Assert.Equal(posterior.LogEvidence, result.LogEvidence, 3.5 * result.StdError!.Value);
    }

    [Fact]
    public void With_no_parameters_the_evidence_is_the_likelihood()
    {
        var posterior = KnownPosteriors.Linear(1) with { Parameters = new([], []), Mode = [], Exact = (_, _) => -3 };
        Assert.Equal(-3, Estimate(posterior, EvidenceMethod.Bridge, new(1)).LogEvidence);
    }

    [Fact]
    public void Weights_survive_evidences_that_underflow() =>
        Assert.Equal([0.25, 0.75, 0], EvidenceWeights.Of([-5000, -5000 + Math.Log(3), -9000]), (a, b) => Math.Abs(a - b) < 1e-9);

    private static EvidenceResult Estimate(KnownPosterior posterior, EvidenceMethod method, Execution execution) =>
        EvidenceEstimator.Estimate(posterior, Sampler.Sample(posterior, new(), execution), new() { Method = method }, execution);
}
