using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Tests.Dynamics;

public sealed class WalkCurveTests
{
    [Fact]
    public void A_curve_adds_up_its_steps_times_each_draws_own_standard_deviation()
    {
        // Each step is four weeks long, so it moves the walk by twice the weekly standard deviation.
        var curve = Assert.Single(WalkCurve.Of(Model("sigma"), windowEnd: 56, [[0.1, 1, -3], [0.5, 1, 1]]));

        Assert.Equal([0, 28, 56], curve.Days);
        Assert.Equal([0, 0, 0.2, 1, -0.4, 2], curve.Values.SelectMany(knot => knot), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Fact]
    public void A_standard_deviation_that_differs_by_cohort_gives_each_its_curve()
    {
        var curves = WalkCurve.Of(Model("N / 1000"), windowEnd: 28, [[0.1, 1]]);

        Assert.Equal(["young", "old"], curves.Select(curve => curve.Cohort));
        Assert.Equal([0.2, 0.6], curves.Select(curve => curve.Values[1][0]), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    private static ModelDefinition Model(string sd) => new()
    {
        Cohorts = [new Cohort("young", 100), new Cohort("old", 300)],
        Classes = ["I", "R"],
        Transitions = [new Progression("I", "R", "exp(drift)")],
        Initial = new("I"),
        Parameters = [new ParameterDefinition("sigma", new Prior(PriorFamily.LogNormal, 0.1, 0.05))],
        Walks = new Dictionary<string, RandomWalk> { ["drift"] = new(sd) { Every = 28 } },
    };
}
