using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Models.Tests.Likelihood;

/// <summary>Models whose formulas read the state, or whose people change cohort.</summary>
public class CoupledModelTests
{
    private static readonly Resolution Fine = new(0.05, 2);

    [Theory]
    [InlineData(nameof(LikelihoodKind.Path))]
    [InlineData(nameof(LikelihoodKind.Restart))]
    public void The_likelihood_equals_the_dense_one_on_random_models_at_every_vector_width(string likelihood)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            AssertEqualsDense(new CoupledExample((ulong)seed, 1 + (seed % 3), Enum.Parse<LikelihoodKind>(likelihood)).Draw(), 0.2, 2e-3);
        }
    }

    [Fact]
    public void The_likelihood_equals_the_dense_one_where_cohorts_overflow_a_register() =>
        AssertEqualsDense(new CoupledExample(3, 9, LikelihoodKind.Restart).Draw(), denseStep: 0.34, tolerance: 2e-2);

    [Fact]
    public void A_rate_that_names_a_class_is_the_same_as_the_infection_that_it_spells_out()
    {
        var example = Example.Seird(1e5, cohorts: 3).WithSimulatedData(1);
        var spelt = With(example, 0, new Progression("S", "E", "beta * total(I) / total(N)"));
        Assert.Equal(Value(example), Value(spelt), 1e-9);
    }

    [Fact]
    public void A_parameter_named_like_a_class_keeps_its_meaning()
    {
        var example = Example.Seird(1e5).WithSimulatedData(1);
        var named = With(example, 1, new Progression("E", "I", "E"));
        named = named with { Model = named.Model with { Constants = new Dictionary<string, double[]> { ["E"] = [0.35] } } };
        Assert.Equal(Value(example), Value(named));
    }

    [Fact]
    public void A_power_of_a_class_that_starts_empty_has_a_likelihood()
    {
        var example = With(Example.Seird(1e5).WithSimulatedData(1), 0, new Progression("S", "E", "beta * I ^ 0.97 / N"));
        var initial = new InitialCondition("S") { Values = [new("E", null, "seed * N")] };
        Assert.True(double.IsFinite(Value(example with { Model = example.Model with { Initial = initial } })));
    }

    [Fact]
    public void A_rate_that_the_state_turns_negative_is_impossible_for_that_reason()
    {
        var example = With(Example.Seird(1e5).WithSimulatedData(1), 1, new Progression("E", "I", new Formula("0.4 - D / 500", "m.yaml:7")));
        var filter = new KalmanFilter(example.Compile(), Fine);
        Assert.Equal(double.NegativeInfinity, filter.LogLikelihood(example.Truth));
        Assert.StartsWith("m.yaml:7: here, the rate from E to I, '0.4 - D / 500', is negative", filter.Explain().Refuse("here").Message);
    }

    [Fact]
    public void The_size_of_a_class_is_refused_before_the_start_and_in_reporting()
    {
        var example = Example.Seird(1e5);
        var initial = new InitialCondition("S") { Values = [new("E", null, new Formula("2 * I", "m.yaml:9"))] };
        var reporting = new Dictionary<string, Reporting> { ["deaths"] = new() { Ascertainment = "100 / (100 + I)" } };
        Assert.StartsWith("m.yaml:9: the starting number in E, '2 * I', uses the size", Refusal(example.Model with { Initial = initial }));
        Assert.Contains("the reporting of 'deaths' depends on the size of a class", Refusal(example.Model with { Reporting = reporting }));

        string Refusal(ModelDefinition model) => Assert.Throws<ModelException>(() => new CompiledModel(model, example.Series)).Message;
    }

    private static Example With(Example example, int index, Transition transition) => example with
    {
        Model = example.Model with { Transitions = [.. example.Model.Transitions.Select((each, k) => k == index ? transition : each)] },
    };

    private static double Value(Example example) => Likelihoods.Create(example.Compile(), Fine).LogLikelihood(example.Truth);

    private static void AssertEqualsDense(Example example, double denseStep, double tolerance)
    {
        var expected = example.Dense(denseStep).LogLikelihood;
        var model = example.Compile();
        Assert.Equal(expected, Value(example), tolerance);
        foreach (var width in Enum.GetValues<VectorWidth>())
        {
            Assert.Equal(expected, Filter(Fine).LogLikelihood(example.Truth), tolerance);
            Assert.Equal(expected, Filter(Fine with { SinglePrecision = true }).LogLikelihood(example.Truth), tolerance + 1e-3);

            KalmanFilter Filter(Resolution resolution) => model.Definition.Likelihood == LikelihoodKind.Restart
                ? new RestartingKalmanFilter(model, resolution, width: width)
                : new KalmanFilter(model, resolution, width: width);
        }
    }
}
