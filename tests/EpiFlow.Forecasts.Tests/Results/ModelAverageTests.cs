using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Tests.Results;

public sealed class ModelAverageTests
{
    [Theory]
    [InlineData(0.5, 1)]
    [InlineData(0.8, 3)]
    [InlineData(0.33, 20)]
    public void Quantiles_are_those_of_the_mixture_of_the_distributions(double weight, double apart)
    {
        var mixed = Mixture.Of([(Gaussian(0, 1), weight), (Gaussian(apart, 2), 1 - weight)]);

        // Straight lines between the 23 quantiles of a normal distribution miss its probabilities by up to 0.004.
        Assert.All(Estimate.Levels.Zip(mixed.Quantiles), pair => Assert.Equal(
            pair.First, (weight * Normal.CDF(0, 1, pair.Second)) + ((1 - weight) * Normal.CDF(apart, 2, pair.Second)), 0.004));
        Assert.Equal((1 - weight) * apart, mixed.Mean, 1e-12);
    }

    [Fact]
    public void A_variant_with_all_the_weight_is_returned_exactly() =>
        Assert.Equal(Gaussian(5, 2).Quantiles, Mixture.Of([(Gaussian(5, 2), 1), (Gaussian(-100, 1), 0)]).Quantiles);

    [Fact]
    public void Counts_that_are_certainly_zero_keep_their_share_of_the_mixture()
    {
        var mixed = Mixture.Of([(new Estimate(0, new double[23]), 0.62), (Gaussian(50, 5), 0.38)]);

        Assert.Equal([0, 0], [mixed.At(0.01), mixed.At(0.6)]);
        Assert.Equal(Normal.InvCDF(50, 5, 0.18 / 0.38), mixed.At(0.8), 0.05);
    }

    [Fact]
    public void The_average_holds_what_every_variant_has_whatever_its_order()
    {
        var average = ModelAverage.Of([Result(10, 0, [7, 14, 21]), Result(20, 1, [14, 7])], [0.75, 0.25]);

        Assert.Equal([(7, 19.5), (14, 26.5)], average.Series.Select(point => (point.Day, point.Value.Mean)));
        Assert.Equal(0.25, Assert.Single(average.Growth).ProbabilityGrowing);
    }

    private static ForecastResult Result(double level, double growing, double[] days) => new()
    {
        Series = [.. days.Select(day => new SeriesEstimate(PathKind.Stochastic, "deaths", "all", day, false, Gaussian(level + day, 1)))],
        Growth = [new(0, Gaussian(1, 1), Gaussian(0, 1), growing)],
        Nowcast = [],
        Activity = [],
    };

    private static Estimate Gaussian(double mean, double sd) =>
        new(mean, [.. Estimate.Levels.Select(level => Normal.InvCDF(mean, sd, level))]);
}
