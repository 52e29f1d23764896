using System.Text.Json;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Models.Tests.Randomness;

public sealed class RandomStreamTests
{
    private const int Draws = 200_000;

    private readonly RandomStream _random = new(1);

    [Fact]
    public void The_generator_follows_its_published_sequence()
    {
        var random = new RandomStream(new RandomState(1, 2, 3, 4));
        foreach (var output in new ulong[] { 41943041, 58720359, 3588806011781223, 3591011842654386 })
        {
            Assert.Equal(((output >> 12) + 0.5) / Math.Pow(2, 52), random.Uniform());
        }
    }

    [Fact]
    public void A_saved_state_goes_on_where_it_stopped()
    {
        _random.Normal();
        var copy = new RandomStream(JsonSerializer.Deserialize<RandomState>(JsonSerializer.Serialize(_random.State)));
        Assert.Equal(Many(_random.Normal), Many(copy.Normal));
    }

    [Fact]
    public void Every_seed_and_list_of_keys_has_its_own_stream()
    {
        RandomStream[] streams = [new(0), new(1), new(0, 0), new(0, 1), new(1, 0), new(0, 0, 0), new(0, 1, 2), new(0, 2, 1)];
        Assert.Distinct(streams.Select(stream => stream.State));
        var key = 0UL;
        var firsts = Many(() => new RandomStream(1, key++).Uniform());
        AssertFollows(firsts, x => x);
        Assert.InRange(Correlation.Pearson(firsts[1..], firsts[..^1]), -0.01, 0.01);
    }

    [Fact]
    public void Continuous_draws_and_indices_follow_their_distributions()
    {
        var normals = new double[Draws + 1];
        _random.Normals(normals);
        AssertFollows(normals, x => Normal.CDF(0, 1, x));
        AssertFollows(Many(_random.Normal), x => Normal.CDF(0, 1, x));
        AssertFollows(Many(_random.Exponential), x => 1 - Math.Exp(-x));
        AssertFollows(Many(() => _random.Index(7)), x => (x + 1) / 7);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(9.99)]
    [InlineData(10)]
    [InlineData(33.3)]
    [InlineData(5000)]
    public void Poisson_draws_follow_their_distribution(double mean) =>
        AssertFollows(Many(() => _random.Poisson(mean)), x => Poisson.CDF(mean, x));

    [Theory]
    [InlineData(1, 0.3)]
    [InlineData(19, 0.5)]
    [InlineData(20, 0.5)]
    [InlineData(300, 0.93)]
    [InlineData(100_000, 0.00002)]
    [InlineData(100_000, 0.01)]
    public void Binomial_draws_follow_their_distribution(int trials, double probability) =>
        AssertFollows(Many(() => _random.Binomial(trials, probability)), x => Binomial.CDF(probability, trials, x));

    [Fact]
    public void Huge_counts_keep_their_shape()
    {
        AssertFollows(Many(() => _random.Poisson(1e14)), x => Normal.CDF(1e14, 1e7, x));
        AssertFollows(Many(() => _random.Binomial(400_000_000_000_000, 0.5)), x => Normal.CDF(2e14, 1e7, x));
        AssertFollows(Many(() => _random.Binomial(1_000_000_000_000_000_000, 3e-18)), x => Poisson.CDF(3, x));
    }

    [Fact]
    public void Certain_counts_are_exact_and_impossible_ones_are_refused()
    {
        Assert.Equal([0, 0, 0, 9], new[] { _random.Poisson(0), _random.Binomial(0, 0.5), _random.Binomial(9, 0), _random.Binomial(9, 1) });
        Assert.Throws<ArgumentOutOfRangeException>(() => _random.Poisson(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => _random.Binomial(9, double.NaN));
    }

    private static double[] Many(Func<double> draw) => [.. Enumerable.Range(0, Draws).Select(_ => draw())];

    // Kolmogorov's statistic passes 2 once in 1,500 samples.
    private static void AssertFollows(double[] sample, Func<double, double> cdf)
    {
        var sorted = sample.Order().ToArray();
        var gap = Enumerable.Range(0, sorted.Length)
            .Where(i => i + 1 == sorted.Length || sorted[i + 1] > sorted[i])
            .Max(i => Math.Abs(cdf(sorted[i]) - ((i + 1.0) / sorted.Length)));
        Assert.InRange(gap * Math.Sqrt(sorted.Length), 0, 2);
    }
}
