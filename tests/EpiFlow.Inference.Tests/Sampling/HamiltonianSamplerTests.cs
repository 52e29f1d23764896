using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Trajectories;

namespace EpiFlow.Inference.Tests.Sampling;

public sealed class HamiltonianSamplerTests : SamplerHarness
{
    private protected override SampleOptions Options { get; } = new();

    [Theory]
    [InlineData("stiff curved")]
    [InlineData("stiff wavy")]
    public void It_follows_a_stiff_ridge(string problem) => AssertRecovers(KnownPosteriors.Named(problem));

    [Fact]
    public void A_hundred_parameters_need_few_more_draws_than_six() =>
        Assert.InRange(AssertRecovers(KnownPosteriors.Linear(100)).Draws[0].Length, 500, 3000);

    [Fact]
    public void Warm_up_corrects_a_tilted_surrogate() =>
        Assert.InRange(Sampler.Sample(KnownPosteriors.Named("tilted surrogate"), Options, new(1)).AcceptanceRate, 0.7, 1);

    [Fact]
    public void Rejections_by_the_exact_posterior_shorten_the_trajectory_and_leave_the_step()
    {
        var steps = new StepSizeAdaptation(0.5, 2).Adapt(new(IsTypical: true, EnergyAcceptance: 0.95) { ExactAcceptance = 0 }, 0);
        Assert.True(steps is { Step: > 0.5, IntegrationTime: < 2 });
    }

    [Fact]
    public void The_leapfrog_retraces_its_steps_and_errs_by_the_square_of_the_step()
    {
        var start = new PhasePoint(1) { Position = { [0] = 1 }, Momentum = { [0] = 0.3 } };
        Pendulum(start);
        var back = Run(Run(start, 0.1, 10), -0.1, 10);
        Assert.Equal(1, back.Position[0], 1e-12);
        Assert.Equal(0.3, back.Momentum[0], 1e-12);
        Assert.Equal(4, (Run(start, 0.1, 10).Energy - start.Energy) / (Run(start, 0.05, 20).Energy - start.Energy), 0.05);

        static void Pendulum(PhasePoint point)
        {
            point.LogDensity = Math.Cos(point.Position[0]);
            point.Gradient[0] = -Math.Sin(point.Position[0]);
        }

        static PhasePoint Run(PhasePoint point, double step, int steps)
        {
            var next = new PhasePoint(1);
            point.Leapfrog(next, step, Pendulum);
            return steps == 1 ? next : Run(next, step, steps - 1);
        }
    }

    [Fact]
    public void Divergent_trajectories_are_counted_and_draw_a_warning()
    {
        var smooth = KnownPosteriors.Linear(2);
        Assert.Equal(0, Sampler.Sample(smooth, Options, new(1)).Divergences);

        // No step, however fine, keeps the energy across a cliff.
        var edge = smooth.Mode[0] + 0.1;
        var cliff = smooth with { Exact = (values, gradient) => smooth.Exact(values, gradient) - (values[0] > edge ? 50 : 0) };
        var result = Sampler.Sample(cliff, Options with { MaxDraws = 200 }, new(1));
        Assert.Contains(result.Warnings, warning => warning.StartsWith($"{result.Divergences} of ", StringComparison.Ordinal));
    }
}
