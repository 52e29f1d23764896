using System.Text.Json;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;

namespace EpiFlow.Inference.Tests.Sampling;

/// <summary>What every sampler must do.</summary>
public abstract class SamplerHarness
{
    private protected abstract SampleOptions Options { get; }

    /// <summary>A problem that takes the sampler several rounds of warm-up.</summary>
    private protected virtual KnownPosterior Lengthy => KnownPosteriors.Named("bounded").Distort(z => (z / 2, 0.5));

    /// <summary>A number of likelihoods that the sampler reaches while it is drawing.</summary>
    private protected virtual int MidwayCall => 2000;

    [Theory]
    [InlineData("correlated")]
    [InlineData("bounded")]
    [InlineData("walled")]
    [InlineData("wall unknown to the surrogate")]
    [InlineData("curved")]
    [InlineData("tilted surrogate")]
    [InlineData("rippled surrogate")]
    [InlineData("holed surrogate")]
    [InlineData("useless surrogate")]
    [InlineData("misjudged curvature")]
    public void Draws_have_the_known_moments(string problem) => AssertRecovers(KnownPosteriors.Named(problem));

    [Fact]
    public void Each_draw_carries_its_exact_log_likelihood()
    {
        var posterior = KnownPosteriors.Named("tilted surrogate");
        var result = Sampler.Sample(posterior, Options, new(1));
        var likelihood = posterior.CreateLikelihood();
        var exact = result.Draws.SelectMany(chain => chain).Select(draw => likelihood(draw));
        Assert.Equal(exact, result.LogLikelihoods.SelectMany(chain => chain));
    }

    [Fact]
    public void The_seed_fixes_the_draws_whatever_the_threads()
    {
        var posterior = KnownPosteriors.Named("correlated");
        var alone = Json(Sampler.Sample(posterior, Options, new(1)));
        Assert.Equal(alone, Json(Sampler.Sample(posterior, Options, new(1, Threads: 3))));
        Assert.NotEqual(alone, Json(Sampler.Sample(posterior, Options, new(2))));
    }

    [Fact]
    public void A_run_resumed_from_any_saved_state_equals_an_unbroken_one()
    {
        var posterior = Lengthy;
        var saved = new List<string>();
        var whole = Json(Sampler.Sample(posterior, Options, new(1), save: state => saved.Add(Json(state))));
        var states = saved.Select(json => JsonSerializer.Deserialize<SamplerState>(json)!).ToArray();
        Assert.Contains(states, state => state.Phase != SamplerPhase.Drawing);
        Assert.All(states, state => Assert.Equal(whole, Json(Sampler.Sample(posterior, Options, new(1), state))));
        Assert.Equal(whole, Json(Sampler.Sample(posterior, Options, new(1), states[0] with { Version = 0, Round = 99 })));
    }

    [Fact]
    public void At_the_cap_it_stops_and_names_the_worst_parameter()
    {
        var result = Sampler.Sample(KnownPosteriors.Named("correlated"), Options with { MaxDraws = 501, MinEss = 1e6 }, new(1));
        Assert.False(result.Converged);
        Assert.All(result.Draws, chain => Assert.Equal(501, chain.Length));
        var worst = result.Summaries.MinBy(summary => Math.Min(summary.EssBulk, summary.EssTail))!;
        Assert.Contains($"At worst, {worst.Name} has", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void Progress_rises_to_one()
    {
        var shares = new List<double>();
        Sampler.Sample(KnownPosteriors.Named("correlated"), Options, new(1, Threads: 2) { Report = (share, _) => shares.Add(share) });
        Assert.All(shares.Zip(shares.Skip(1), (before, after) => after - before), change => Assert.InRange(change, -0.3, 0.4));
        Assert.InRange(shares[0], 0, 0.1);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void Progress_falls_back_when_the_first_check_shows_a_long_way_to_go()
    {
        var reports = new List<(double Share, string Activity)>();
        var execution = new Execution(1) { Report = (share, activity) => reports.Add((share, activity)) };
        Sampler.Sample(KnownPosteriors.Linear(6), Options with { MaxRhat = 1.00001, MaxDraws = 3000 }, execution);
        Assert.InRange(reports.First(report => report.Activity.Contains("R-hat", StringComparison.Ordinal)).Share, 0, 0.4);
    }

    [Fact]
    public void Cancelling_stops_it_within_a_move()
    {
        using var source = new CancellationTokenSource();
        var posterior = KnownPosteriors.Named("correlated");
        var calls = 0;
        Surrogate counted = (values, gradient) =>
        {
            if (++calls == MidwayCall)
            {
                source.Cancel();
            }

            return posterior.Exact(values, gradient);
        };
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Sampler.Sample(posterior with { Exact = counted }, Options, new(1) { Cancellation = source.Token }));
        Assert.InRange(calls, MidwayCall, MidwayCall + 2);
    }

    private protected SampleResult AssertRecovers(KnownPosterior posterior)
    {
        var result = Sampler.Sample(posterior, Options with { MinEss = 2000 }, new(1));
        Assert.True(result.Converged, string.Join(' ', result.Warnings));
        Assert.All(result.Summaries, (summary, i) =>
        {
            Assert.InRange((summary.Mean - posterior.Means[i]) / posterior.Sds[i] * Math.Sqrt(summary.EssBulk), -4, 4);
            Assert.InRange(summary.Sd / posterior.Sds[i], 0.9, 1.1);
        });
        return result;
    }

    private static string Json<T>(T value) => JsonSerializer.Serialize(value);
}
