using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Tests.Expressions;

public class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2 * 3", 7)]
    [InlineData("8 / 4 / 2 - 1 - 1", -1)]
    [InlineData("-2^2", -4)]
    [InlineData("2^3^2", 512)]
    [InlineData("2^-1", 0.5)]
    [InlineData("mean / 2 + 5e-1 + .5", 3)]
    [InlineData("ramp(3, 2, 6) + step(1, 1) + step(0, 1)", 1.25)]
    [InlineData("max(1, min(5, abs(\u22123)))", 3)]
    [InlineData("logistic(0) + cos(pi) + log(exp(2)) + sqrt(9)", 4.5)]
    public void Arithmetic_has_the_usual_meaning(string text, double expected) => Assert.Equal(expected, Evaluate(text), 1e-14);

    [Theory]
    [InlineData("1 +", "expected a number, a name or '(', but it ends")]
    [InlineData("(1", "expected ')'")]
    [InlineData("0,5", "Write decimals with a point")]
    [InlineData("2 mean", "found 'm' at character 3")]
    [InlineData("maen", "unknown name 'maen' in 'maen'. Did you mean 'mean'?")]
    [InlineData("sqr(2)", "Did you mean 'sqrt'?")]
    [InlineData("ramp(1, 2)", "Write ramp(t, from, to).")]
    [InlineData("log(-1)", "is not a number")]
    public void A_mistake_is_named_with_its_place(string text, string problem)
    {
        var message = Assert.Throws<ModelException>(() => Evaluate(text)).Message;
        Assert.StartsWith("model.yaml:7: ", message);
        Assert.Contains(problem, message);
    }

    [Fact]
    public void Deep_nesting_and_great_length_are_refused()
    {
        Assert.Contains("nested more than", Assert.Throws<ModelException>(() => Evaluate(new string('(', 5000))).Message);
        Assert.Contains("longer than", Assert.Throws<ModelException>(() => Evaluate(string.Join('+', new int[6000]))).Message);
    }

    [Theory]
    [InlineData("beta^2 * exp(-t / 9) / (1 + gamma)")]
    [InlineData("sqrt(beta * N) + beta^gamma + log(2 + t * gamma)")]
    [InlineData("abs(sin(t * beta)) + logistic(mobility * gamma) + cos(gamma)")]
    [InlineData("total(beta * (1 + t)) / beta[c1] + min(beta, 0.7) + max(gamma, fatal)")]
    public unsafe void The_tape_matches_plain_evaluation_and_its_gradient_matches_differences(string text)
    {
        var example = new RandomExample(1, 3).Draw();
        var model = (example with
        {
            Model =
            example.Model with { Transitions = [.. example.Model.Transitions, new Progression("E", "R", text)] }
        }).Compile();
        var rates = new Rates(model, Timeline.Stops(model, 6), longestStep: 1, nodesPerStep: 3);
        rates.Set(example.Truth);
        rates.ClearAdjoints();
        var (rate, times, plain) = (rates[model.Flows[^1].Rate], rates.Grid.Times.ToArray(),
            new Interpreter(example.Model, example.Truth, 6));
        var cells = (from node in Enumerable.Range(0, times.Length) from cohort in Enumerable.Range(0, 3) select (node, cohort)).ToList();
        foreach (var (node, cohort) in cells)
        {
            Assert.Equal(plain.Value(text, times[node], cohort), rate.Values[(node * rate.Stride) + cohort], 1e-11);
            rate.Adjoints[(node * rate.Stride) + cohort] += 1;
        }

        var gradient = new double[example.Truth.Length];
        rates.Reverse(gradient);
        Assert.All(gradient.Index(), slope => Assert.Equal((Sum(slope.Index, 1e-6) - Sum(slope.Index, -1e-6)) / 2e-6, slope.Item, 1e-4));

        double Sum(int moved, double step)
        {
            var shifted = new Interpreter(example.Model, [.. example.Truth.Select((value, k) => k == moved ? value + step : value)], 6);
            return cells.Sum(cell => shifted.Value(text, times[cell.node], cell.cohort));
        }
    }

    [Theory]
    [InlineData("ramp(t, 10 * beta, 11.3)", 6, 11.3)]
    [InlineData("min(1, max(0, (t - 2.5) / beta))", 2.5, 3.1)]
    [InlineData("step(2 * t, 3) + abs(t - 20 * gamma - 0.1)", 1.5, 5.1)]
    public void Steps_end_where_a_rate_bends_or_jumps(string text, double first, double second)
    {
        var seird = Example.Seird(1e5);
        var model = (seird with
        {
            Model =
            seird.Model with { Transitions = [.. seird.Model.Transitions, new Progression("R", "S", text)] }
        }).Compile();
        var rates = new Rates(model, [new(20, [], [])], longestStep: 100, nodesPerStep: 2);
        rates.Set(seird.Truth);
        Assert.Equal([0, first, second], Enumerable.Range(0, rates.Grid.Count).Select(step => Math.Round(rates.Grid[step].Start, 9)));
    }

    private static double Evaluate(string text) =>
        Arithmetic.Evaluate(new(text, "model.yaml:7"), new Dictionary<string, double> { ["mean"] = 4 });
}
