using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Randomness;
using EpiFlow.Models.Simulation;

namespace EpiFlow.Models.Tests.Likelihood;

public class RestartingKalmanFilterTests
{
    private static readonly Resolution Fine = new(0.05, 2);

    [Fact]
    public void It_equals_the_dense_likelihood_on_random_models_and_filters()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var example = Restarting(new RandomExample((ulong)seed, 1 + (seed % 3)).Draw());
            Assert.Equal(example.Dense().LogLikelihood, Likelihoods.Create(example.Compile(), Fine).LogLikelihood(example.Truth), 2e-4);
        }
    }

    [Fact]
    public void Its_residuals_are_standard_over_recurrent_epidemics_that_one_path_loses()
    {
        var example = RecurrentExample.Create(weeks: 300).WithSimulatedData(1);
        var restarting = Likelihoods.Create(example.Compile(), new Resolution(1, 2));
        var onePath = new KalmanFilter(example.Compile(), new Resolution(1, 2));
        Assert.True(restarting.LogLikelihood(example.Truth) > onePath.LogLikelihood(example.Truth) + 50);
        Assert.InRange(restarting.Misfit, 0.75, 1.3);
    }

    [Fact]
    public void A_count_far_below_the_prediction_leaves_every_class_positive()
    {
        var example = Restarting(Example.Seird(1e5).WithSimulatedData(1));
        var deaths = example.Series[0] with { Values = [.. example.Series[0].Values.Select((count, p) => p > 5 ? [0] : count)] };
        var filter = new RestartingKalmanFilter(new CompiledModel(example.Model, [deaths]), Fine, smoothUntil: 20);
        Assert.True(double.IsFinite(filter.LogLikelihood(example.Truth)));
        Assert.All(Enumerable.Range(0, filter.WindowStops), stop => Assert.True(filter.RestartAt(stop)[2 * filter.Path.Model.Width] > 0));
    }

    [Fact]
    public void It_allocates_nothing_once_built()
    {
        var example = new CoupledExample(3, 3, LikelihoodKind.Restart).Draw();
        var filter = Likelihoods.Create(example.Compile(), new Resolution(0.5, 2));
        filter.LogLikelihood(example.Truth);
        var before = GC.GetAllocatedBytesForCurrentThread();
        filter.LogLikelihood(example.Truth);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(0.5, 30)]
    [InlineData(0.4, 130)]
    public void A_start_from_the_counts_finds_the_hidden_classes_of_a_growing_or_declining_epidemic(double beta, int firstDay)
    {
        var whole = Example.Seird(1e7, cohorts: 2, period: 2, periods: 80) with { Truth = [beta, 0.25, 2e-4] };
        var epidemic = Epidemic.Simulate(whole.Compile(), whole.Truth, SimulationMethod.TauLeap, new RandomStream(1));
        var people = epidemic.People[firstDay];
        var later = whole.Series[0] with
        {
            Values = [.. epidemic.Series[0].Skip(firstDay / 2).Take(8).Select(period => Array.ConvertAll(period, count => (double?)count))],
        };
        var initial = new InitialCondition("S")
        {
            FromCounts = new CountsStart(Series: null),
            Values = [new("R", null, people[3][0]), new("D", null, people[4][0])],
        };
        var model = new CompiledModel(whole.Model with { Likelihood = LikelihoodKind.Restart, Initial = initial }, [later]);
        var filter = Likelihoods.Create(model, Fine);
        Assert.True(double.IsFinite(filter.LogLikelihood(whole.Truth)));
        Assert.Equal(1, filter.Path.StateAt(-1)[model.Width] / people[1][0], 0.1);
        Assert.Equal(1, filter.Path.StateAt(-1)[2 * model.Width] / people[2][0], 0.1);
        Assert.InRange(filter.Misfit, 0.2, 2.5);
    }

    [Fact]
    public void A_start_from_the_counts_is_as_uncertain_as_asked_in_all_and_again_in_each_class_and_cohort()
    {
        var seird = Example.Seird(1e7, cohorts: 2);
        var initial = new InitialCondition("S") { FromCounts = new CountsStart("ill") { Uncertainty = 0.2 } };
        var ill = new ObservedSeries("ill", SeriesKind.Level, [FilterRow.Sum("first", ["I"], [0])], 0, 0.001, [[1e4]]);
        var filter = Likelihoods.Create(new(seird.Model with { Likelihood = LikelihoodKind.Restart, Initial = initial }, [ill]), Fine);
        filter.LogLikelihood(seird.Truth);
        Assert.Equal(1e4, filter.Measurements.Means[0], 1.0);
        Assert.Equal(1e4 * 0.2 * Math.Sqrt(3), Math.Sqrt(filter.Variances()[0]), 5.0);
    }

    [Fact]
    public void Walks_as_states_and_a_start_from_the_counts_are_refused_under_one_path_by_naming_the_setting()
    {
        var seird = Example.Seird(1e5);
        ModelDefinition[] models =
        [
            seird.Model with { Walks = new Dictionary<string, RandomWalk> { ["drift"] = new(0.1) { State = new WalkState() } } },
            seird.Model with { Initial = new InitialCondition("S") { FromCounts = new CountsStart(Series: null) } },
        ];
        Assert.All(models, model => Assert.Contains(
            "fit.likelihood: restart", Assert.Throws<ModelException>(() => new CompiledModel(model, seird.Series)).Message));
    }

    private static Example Restarting(Example example) =>
        example with { Model = example.Model with { Likelihood = LikelihoodKind.Restart } };
}
