using EpiFlow.Models.Priors;
using MathNet.Numerics.Integration;

namespace EpiFlow.Models.Tests.Priors;

public class PriorTests
{
    private static readonly Prior[] Examples =
    [
        new(PriorFamily.Normal, 0.2, 0.1, 0.05, 0.5),
        new(PriorFamily.Normal, 3, 2),
        new(PriorFamily.Normal, 3, 2, lower: 0),
        new(PriorFamily.Normal, 3, 2, upper: 4),
        new(PriorFamily.LogNormal, 2000, 1000),
        new(PriorFamily.LogNormal, 0.2, 0.1, 0.1, 2),
        new(PriorFamily.LogNormal, 0.2, 0.1, upper: 0.3),
        new(PriorFamily.Uniform, 0, 0, -1, 3),
        new(PriorFamily.Gamma, 5, 2),
        new(PriorFamily.Gamma, 1e-4, 1e-6),
        new(PriorFamily.Gamma, 1, 2, 0.2, 5),
        new(PriorFamily.Exponential, 3, 0, upper: 4),
        new(PriorFamily.Beta, 0.3, 0.1),
        new(PriorFamily.Beta, 0.01, 0.002, upper: 0.012),
    ];

    [Fact]
    public void The_density_between_two_quantiles_is_the_difference_of_their_levels() => Assert.All(Examples, prior =>
        Assert.Equal(
            0.85, GaussLegendreRule.Integrate(x => Math.Exp(prior.LogDensity(x)), prior.Quantile(0.1), prior.Quantile(0.95), 64), 1e-9));

    [Fact]
    public void A_log_normal_is_given_by_its_arithmetic_mean() =>
        Assert.Equal(2000, GaussLegendreRule.Integrate(x => x * Math.Exp(Examples[4].LogDensity(x)), 0, 60_000, 1024), 1e-3);

    [Theory]
    [InlineData(nameof(PriorFamily.Gamma), 5, 2, 60)]
    [InlineData(nameof(PriorFamily.Exponential), 2, 2, 80)]
    [InlineData(nameof(PriorFamily.Beta), 0.3, 0.1, 1)]
    public void Every_family_has_the_mean_and_sd_that_it_was_given(string family, double mean, double sd, double end)
    {
        var prior = new Prior(Enum.Parse<PriorFamily>(family), mean, sd);
        Assert.Equal(mean, Expect(x => x), 1e-6);
        Assert.Equal(sd * sd, Expect(x => (x - mean) * (x - mean)), 1e-6);

        double Expect(Func<double, double> f) => GaussLegendreRule.Integrate(x => f(x) * Math.Exp(prior.LogDensity(x)), 0, end, 1024);
    }

    [Theory]
    [InlineData(nameof(PriorFamily.Gamma), 1, 2, "infinite density at 0")]
    [InlineData(nameof(PriorFamily.Beta), 0.9, 0.2, "infinite density at 0 or 1")]
    [InlineData(nameof(PriorFamily.Beta), 1.5, 0.1, "a mean under 1")]
    [InlineData(nameof(PriorFamily.Exponential), -1, 0, "a positive mean")]
    public void A_prior_that_its_family_cannot_give_is_refused(string family, double mean, double sd, string problem) =>
        Assert.Contains(problem, Assert.Throws<ModelException>(() => new Prior(Enum.Parse<PriorFamily>(family), mean, sd)).Message);

    [Fact]
    public void Free_coordinates_map_back_with_the_right_slopes() => Assert.All(Examples, prior =>
    {
        var space = new ParameterSpace(["x"], [prior]);
        var free = space.ToFree([prior.Quantile(0.3)])[0];
        double[] value = [0], slope = [0], bend = [0], above = [0], below = [0];
        space.ToValues([free], value, slope, bend);
        var logJacobianChange = space.ToValues([free + 1e-6], above) - space.ToValues([free - 1e-6], below);
        Assert.Equal(1, value[0] / prior.Quantile(0.3), 1e-12);
        Assert.Equal(1, (above[0] - below[0]) / 2e-6 / slope[0], 1e-6);
        Assert.Equal(logJacobianChange / 2e-6, bend[0], 1e-6);
        Assert.Equal((prior.LogDensity(above[0]) - prior.LogDensity(below[0])) / 2e-6, prior.LogDensitySlope(value[0]) * slope[0], 1e-6);
    });

    [Theory]
    [InlineData(1, 0, 0, 2, "positive sd")]
    [InlineData(1, 1, 3, 2, "must be below")]
    [InlineData(1, 0.1, 5, 6, "almost none")]
    public void Numbers_that_describe_no_distribution_are_refused(double mean, double sd, double lower, double upper, string problem) =>
        Assert.Contains(problem, Assert.Throws<ModelException>(() => new Prior(PriorFamily.Normal, mean, sd, lower, upper)).Message);
}
