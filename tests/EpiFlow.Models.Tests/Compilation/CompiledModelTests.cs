using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;

namespace EpiFlow.Models.Tests.Compilation;

public class CompiledModelTests
{
    private static readonly Example Seird = Example.Seird(1e5, cohorts: 2);

    [Fact]
    public void An_unknown_class_is_refused_with_the_nearest_name() =>
        Assert.Equal(
            "m.yaml:3: unknown class 'r'. Did you mean 'R'?", Refusal(With(new Progression("r", "S", 1) { Position = "m.yaml:3" })));

    [Fact]
    public void A_negative_rate_is_refused() =>
        Assert.Contains("the rate from R to S, '1 - 2', is negative", Refusal(With(new Progression("R", "S", "1 - 2"))));

    [Fact]
    public void A_transition_to_the_same_class_is_refused() => Assert.Contains("same class", Refusal(With(new Progression("R", "R", 1))));

    [Fact]
    public void A_circle_of_formulas_is_refused() =>
        Assert.Contains(
            "(b -> a -> b)", Refusal(Seird.Model with { Formulas = new Dictionary<string, Formula> { ["a"] = "b", ["b"] = "2 * a" } }));

    [Fact]
    public void A_name_with_two_meanings_is_refused() =>
        Assert.Contains(
            "'beta' is defined twice", Refusal(Seird.Model with { Formulas = new Dictionary<string, Formula> { ["beta"] = 1 } }));

    [Fact]
    public void A_constant_of_the_wrong_length_is_refused() =>
        Assert.Contains(
            "has 3 values, but needs 2", Refusal(Seird.Model with { Constants = new Dictionary<string, double[]> { ["f"] = [1, 2, 3] } }));

    [Fact]
    public void Contacts_of_the_wrong_size_are_refused() =>
        Assert.Contains("2 by 2", Refusal(Seird.Model with { Contacts = [new("home", [[1]])] }));

    [Fact]
    public void Counting_arrivals_that_never_happen_is_refused() => Assert.Contains(
        "no transition brings any",
        Assert.Throws<ModelException>(() => new CompiledModel(Seird.Model, [Example.ByCohort("births", SeriesKind.Arrivals, "S", 2, 1, 1)]))
            .Message);

    private static ModelDefinition With(Transition transition) =>
        Seird.Model with { Transitions = [.. Seird.Model.Transitions, transition] };

    private static string Refusal(ModelDefinition model) =>
        Assert.Throws<ModelException>(() => new CompiledModel(model, Seird.Series)).Message;
}
