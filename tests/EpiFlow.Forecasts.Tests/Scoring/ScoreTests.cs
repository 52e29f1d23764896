using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Forecasts.Tests.Scoring;

public sealed class ScoreTests
{
    private static readonly double[] Levels = [0.1, 0.25, 0.5, 0.75, 0.9];

    [Theory]
    [InlineData(1, new double[] { -1, 0, 1, 2, 3 }, 0.36)]
    [InlineData(-15, new double[] { -2, 1, 2, 2, 4 }, 15.34)]
    [InlineData(22, new double[] { -2, 0, 3, 3, 4 }, 19.14)]
    public void The_weighted_interval_score_agrees_with_scoringutils(double observed, double[] quantiles, double expected) =>
        Assert.Equal(expected, QuantileScores.WeightedInterval(Levels, quantiles, observed), 1e-12);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(15, 0.8)]
    [InlineData(20, 0.5)]
    [InlineData(30, 0)]
    [InlineData(31, -0.5)]
    [InlineData(50, -0.8)]
    [InlineData(51, -1)]
    public void Bias_falls_from_one_to_minus_one_as_the_outcome_passes_the_quantiles(double observed, double expected) =>
        Assert.Equal(expected, QuantileScores.Bias(Levels, [10, 20, 30, 40, 50], observed), 1e-12);

    [Fact]
    public void A_forecast_with_no_spread_scores_its_absolute_error_on_either_scale()
    {
        var score = Score.Of(Estimate.Of([99, 99]), 9);
        Assert.Equal(90, score.Wis, 1e-9);
        Assert.Equal(Math.Log(10), score.WisLog, 1e-9);
    }

    [Theory]
    [InlineData(4, false, false)]
    [InlineData(5, false, true)]
    [InlineData(25, true, true)]
    [InlineData(75, true, true)]
    [InlineData(76, false, true)]
    [InlineData(96, false, false)]
    public void An_interval_holds_its_ends(double observed, bool inside50, bool inside90)
    {
        var score = Score.Of(new(50, [.. Estimate.Levels.Select(level => Math.Round(100 * level, 1))]), observed);
        Assert.Equal((inside50, inside90), (score.Inside50, score.Inside90));
    }

    [Fact]
    public void The_flat_baseline_walks_by_past_steps_either_way_and_stops_at_zero()
    {
        var walk = Baselines.Flat([5, 15], horizons: 2);
        Assert.Equal([5, 15, 25], Spread(walk[0]));
        Assert.Equal([0, 15, 35], Spread(walk[1]));

        static double[] Spread(Estimate estimate) => [estimate.At(0.05), estimate.At(0.5), estimate.At(0.95)];
    }

    [Fact]
    public void A_long_flat_walk_tends_to_a_normal_distribution()
    {
        double?[] totals = [.. Enumerable.Range(0, 21).Select(k => 10_000.0 + (k * k))];
        var variance = Enumerable.Range(0, 20).Average(k => Math.Pow((2 * k) + 1, 2));
        var width = Baselines.Flat(totals, horizons: 12)[^1].At(0.95) - totals[^1]!.Value;
        Assert.Equal(1, width / (1.6449 * Math.Sqrt(12 * variance)), 0.01);
    }

    [Fact]
    public void The_trend_baseline_carries_on_the_growth_of_two_periods()
    {
        var trend = Baselines.Trend([7, 100, 1, 400], horizons: 3);
        Assert.Equal([800, 1600, 3200], trend.Select(estimate => Math.Round(estimate.At(0.5), 6)));
        Assert.Equal(3200 * Math.Exp(0.6 * 1.959964), trend[2].At(0.975), 0.01);
    }

    [Fact]
    public void Baselines_stay_finite_at_zero_and_give_nothing_without_their_data()
    {
        Assert.Equal(4, Baselines.Trend([0, 1, 4], 1)[0].At(0.5), 1e-9);
        Assert.All(Baselines.Trend([3, 1, 0], 1)[0].Quantiles, quantile => Assert.Equal(0, quantile));
        Assert.Empty(Baselines.Trend([null, 1, 4], 1));
        Assert.Empty(Baselines.Flat([1, 4, null], 1));
        Assert.Empty(Baselines.Flat([1, null, 4], 1));
    }
}
