using EpiFlow.Forecasts.Distributions;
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
}
