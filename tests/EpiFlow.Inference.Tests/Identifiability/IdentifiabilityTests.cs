using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Identifiability;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Tests.Identifiability;

public sealed class IdentifiabilityTests
{
    [Theory]
    [InlineData(2, 5)]
    [InlineData(0.002, 50_000)]
    public void Data_that_see_only_a_product_leave_its_factors_a_soft_mode_in_any_units(double a, double b)
    {
        // One measurement of log(a · b²) with unit variance.
        double[] slope = [1 / a, 2 / b];
        double[][] fisher = [.. slope.Select(row => slope.Select(column => row * column).ToArray())];

        var modes = FisherMode.Of(fisher, [a, b], [1e-3, 1e-3]);

        Assert.Equal(0, modes[0].Eigenvalue, 1e-12);
        Assert.Equal(2 / Math.Sqrt(5), modes[0].Changes[0], 1e-12);
        Assert.Equal(-1 / Math.Sqrt(5), modes[0].Changes[1], 1e-12);
        Assert.Equal(5, modes[1].Eigenvalue, 1e-12);
    }

    [Fact]
    public void A_parameter_at_zero_is_measured_against_its_fallback_size() =>
        Assert.Equal(36, Assert.Single(FisherMode.Of([[4]], [0], [3])).Eigenvalue, 1e-12);

    [Fact]
    public void A_posterior_that_equals_a_bounded_prior_has_not_moved()
    {
        var halfNormal = new Prior(PriorFamily.Normal, 0, 1, lower: 0);

        var update = PriorUpdate.Of(halfNormal, Math.Sqrt(2 / Math.PI), Math.Sqrt(1 - (2 / Math.PI)));

        Assert.Equal(0, update.Shift, 0.001);
        Assert.Equal(1, update.SdRatio, 0.001);
    }

    [Fact]
    public void A_move_is_measured_in_the_priors_standard_deviations()
    {
        var update = PriorUpdate.Of(new Prior(PriorFamily.LogNormal, 10, 2), posteriorMean: 7, posteriorSd: 0.5);

        Assert.Equal(-1.5, update.Shift, 0.002);
        Assert.Equal(0.25, update.SdRatio, 0.001);
    }

    [Fact]
    public void Correlations_pool_the_chains()
    {
        var correlations = PosteriorCorrelations.Of([[[1, -2, 1], [2, -4, -1]], [[3, -6, -1], [4, -8, 1]]]);

        Assert.Equal([1, -1, 0], correlations[0].Select(value => Math.Round(value, 12)));
    }
}
