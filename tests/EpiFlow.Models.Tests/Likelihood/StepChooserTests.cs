using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Models.Tests.Likelihood;

public class StepChooserTests
{
    [Theory]
    [InlineData(1e4, 0.35)]
    [InlineData(1e9, 0.35)]
    [InlineData(1e6, 25)]
    public void The_chosen_steps_meet_the_tolerance_for_any_population_and_time_scale(double population, double onset)
    {
        var example = WithOnset(population, onset).WithSimulatedData(3);
        var chooser = new StepChooser(example.Compile());
        var resolution = chooser.Refine(chooser.FromRates(example.Truth), [example.Truth], 1e-3, CancellationToken.None);
        var error = Math.Abs(
            example.Dense(0.01).LogLikelihood - new KalmanFilter(example.Compile(), resolution).LogLikelihood(example.Truth));
        Assert.InRange(error, 0, 1.5e-3);
        Assert.Equal(error, chooser.Error(resolution, example.Truth), 2e-4);
    }

    [Fact]
    public void A_rate_too_fast_to_integrate_is_refused()
    {
        var example = WithOnset(1e6, 1e6);
        Assert.Contains(
            "too fast", Assert.Throws<ModelException>(() => new StepChooser(example.Compile()).FromRates(example.Truth)).Message);
    }

    private static Example WithOnset(double population, double rate)
    {
        var seird = Example.Seird(population);
        return seird with
        {
            Model = seird.Model with
            {
                Transitions =
            [.. seird.Model.Transitions.Select(t => t is Progression { From: "E" } p ? p with { Rate = rate } : t)]
            }
        };
    }
}
