using EpiFlow.Forecasts.Distributions;
using EpiFlow.Inference.Calibration;

namespace EpiFlow.Inference.Tests.Calibration;

public class CalibrationSummaryTests
{
    /// <summary>Even from 0 to 100, so that each quantile is its level in percent.</summary>
    private static readonly Estimate Uniform = Estimate.Of([.. Enumerable.Range(0, 101).Select(value => (double)value)]);

    [Fact]
    public void Bias_and_coverage_count_epidemics_that_did_not_converge_but_not_those_that_failed()
    {
        Trial failed = new(Converged: false, [], []) { Failure = new("", "singular") };
        var summary = new CalibrationSummary([With(1, converged: false), failed, With(3), With(20), With(56)]);
        Assert.Equal((1, 1), (summary.NotConverged, summary.Failed));

        // The errors are 49, 47, 30 and -6.
        var parameter = Assert.Single(summary.Parameters);
        Assert.Equal(30, parameter.Bias.Mean, 1e-9);
        Assert.Equal(Math.Sqrt((361 + 289 + 0 + 1296) / 3.0 / 4), parameter.Bias.StdError, 1e-9);
        Assert.Equal(95, parameter.Width95, 1e-9);
        Assert.Equal(0.75, parameter.Coverage95.Mean, 1e-9);

        var forecast = Assert.Single(summary.Forecasts);
        Assert.Equal(
            [20, 0.25, 0.5, 0.75],
            [forecast.MeanCount, forecast.Coverage50.Mean, forecast.Coverage90.Mean, forecast.Coverage95.Mean],
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Theory]
    [InlineData(0, 0.5, 0.9)]
    [InlineData(0.3, 0.3, 1)]
    [InlineData(0.9, 1, 0.5)]
    [InlineData(1, 1, 0)]
    public void A_truth_that_ties_with_paths_counts_by_the_share_of_them_inside_the_interval(double under, double upTo, double share) =>
        Assert.Equal(share, new ForecastTrial("deaths", 1, 0, Uniform) { Rank = (under, upTo) }.ShareInside(0.9)!.Value, 1e-12);

    private static Trial With(double truth, bool converged = true) =>
        new(converged, [new("beta", truth, Uniform)], [new("deaths", 1, truth, Uniform)]);
}
