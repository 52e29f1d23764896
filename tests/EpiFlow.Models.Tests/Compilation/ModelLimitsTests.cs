using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;

namespace EpiFlow.Models.Tests.Compilation;

public class ModelLimitsTests
{
    [Theory]
    [InlineData(5000, 0, "p.yaml:3: the model has 5,000 cohorts, and the limit is 500.")]
    [InlineData(1, 600, "m.yaml:1: the model has 605 classes, and the limit is 500.")]
    [InlineData(100, 50, "m.yaml:1: the model has 5,500 compartments (cohorts times classes), and the limit is 5,000.")]
    public void A_model_too_large_to_run_is_refused_with_its_line_and_the_limit(int cohorts, int moreClasses, string message)
    {
        var example = Example.Seird(1e7, cohorts);
        var model = example.Model with
        {
            Classes = [.. example.Model.Classes, .. Enumerable.Range(0, moreClasses).Select(k => $"X{k}")],
            CohortsPosition = "p.yaml:3",
            ClassesPosition = "m.yaml:1",
        };
        Assert.StartsWith(message, Assert.Throws<ModelException>(() => new CompiledModel(model, example.Series)).Message);
    }

    [Fact]
    public void Formulas_with_too_many_operations_are_refused_at_the_one_that_passes_the_limit()
    {
        var example = Example.Seird(1e5);
        var formulas = Enumerable.Range(0, 200).ToDictionary(k => $"f{k}", k => new Formula(
            string.Join("+", Enumerable.Range(0, 200).Select(term => $"sin(t*{(200 * k) + term})")), $"m.yaml:{k}"));
        var refusal = Assert.Throws<ModelException>(() => new CompiledModel(example.Model with { Formulas = formulas }, example.Series));
        Assert.Matches(@"^m.yaml:12\d: .* operations in its formulas, and the limit is 100,000", refusal.Message);
    }
}
