using System.Globalization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Diagnostics;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Tests.Diagnostics;

public sealed class SummariserTests
{
    [Theory]
    [InlineData(1, 1.00073, 1512.7684, 1591.9707)]
    [InlineData(2, 1.006789, 1407.5124, 1291.7131)]
    public void Diagnostics_match_Stan(int column, double rhat, double bulk, double tail)
    {
        var summary = Summarise([.. File.ReadLines(Repository.Shared("reference/diagnostics/stan-bernoulli.csv")).Skip(1)
            .Select(line => line.Split(','))
            .GroupBy(cells => cells[0], cells => double.Parse(cells[column], CultureInfo.InvariantCulture))
            .Select(chain => chain.ToArray())]);
        Assert.Equal(rhat, summary.Rhat, 1e-5);
        Assert.Equal(bulk, summary.EssBulk, 1e-3);
        Assert.Equal(tail, summary.EssTail, 1e-3);
    }

    [Theory]
    [InlineData(-0.3)]
    [InlineData(0)]
    [InlineData(0.8)]
    public void An_autoregression_has_its_known_moments_and_effective_size(double correlation)
    {
        var chains = Chains(10_001, correlation);
        var summary = Summarise(chains);
        var size = 40_000 * (1 - correlation) / (1 + correlation);
        Assert.InRange(summary.EssBulk / size, 0.9, 1.1);
        Assert.InRange(SplitChains.VarianceOfMean(chains) * size, 0.9, 1.1);
        Assert.InRange(summary.Rhat, 0.999, 1.003);
        double[] found = [summary.Mean, summary.Sd, summary.Q05, summary.Q50, summary.Q95];
        Assert.Equal([0, 1, -1.645, 0, 1.645], found, (a, b) => Math.Abs(a - b) < 0.06);
    }

    [Theory]
    [InlineData(1, 1, 0)]
    [InlineData(0, 3, 0)]
    [InlineData(0, 1, 0.003)]
    public void Rhat_notices_a_chain_that_is_shifted_or_wider_or_drifting(double shift, double scale, double drift)
    {
        var chains = Chains(1000, 0);
        chains[0] = [.. chains[0].Select((x, i) => shift + (scale * x) + (drift * (i - 500)))];
        Assert.InRange(Summarise(chains).Rhat, 1.03, 2);
    }

    [Fact]
    public void Chains_that_never_move_fail_with_finite_numbers()
    {
        var summary = Summarise([new double[50], new double[50], new double[50], new double[50]]);
        Assert.Equal((SplitChains.MaxRhat, 1, 1), (summary.Rhat, summary.EssBulk, summary.EssTail));
    }

    private static ParameterSummary Summarise(double[][] chains) => new Summariser(chains.Length, chains[0].Length).Summarise("x", chains);

    private static double[][] Chains(int length, double correlation)
    {
        var random = new RandomStream(1);
        var x = 0.0;
        return [.. Enumerable.Range(0, 4 * length)
            .Select(_ => x = (correlation * x) + (Math.Sqrt(1 - (correlation * correlation)) * random.Normal()))
            .Chunk(length)];
    }
}
