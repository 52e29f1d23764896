using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Tests.Support;

/// <summary>Evaluates a model's formulas one number at a time, straight from their syntax.</summary>
internal sealed class Interpreter
{
    private readonly ModelDefinition _model;
    private readonly Dictionary<string, double[]> _values;
    private readonly Dictionary<Formula, Syntax> _parsed = [];
    private readonly Dictionary<string, (double From, double To, double Change)[]> _walks = [];

    /// <param name="windowEnd">Where the knots of random walks are laid out from.</param>
    public Interpreter(ModelDefinition model, double[] parameters, double windowEnd)
    {
        (_model, _values) = (model,
            new(model.Constants) { ["N"] = [.. model.Cohorts.Select(cohort => cohort.Population)], ["pi"] = [Math.PI] });
        foreach (var parameter in model.Parameters)
        {
            _values[parameter.Name] = parameters[..parameter.Priors.Count];
            parameters = parameters[parameter.Priors.Count..];
        }

        foreach (var (name, walk) in model.Walks.Where(walk => walk.Value.State is null))
        {
            var knots = Walk.LayKnots(Value(walk.From, 0, 0), walk.Every, windowEnd, windowEnd);
            _walks[name] = [.. knots.Skip(1).Select((end, k) => (knots[k], end, parameters[k] * Math.Sqrt((end - knots[k]) / 7)))];
            parameters = parameters[(knots.Length - 1)..];
        }
    }

    /// <summary>The present size of a class, or level of a walk that is a state, in a cohort.</summary>
    public Func<string, int, double> State { get; set; } = (_, _) => 0;

    public double Value(Formula formula, double day, int cohort) =>
        Value(_parsed.TryGetValue(formula, out var syntax) ? syntax : _parsed[formula] = ExpressionParser.Parse(formula), day, cohort);

    private double Value(Syntax syntax, double day, int cohort) => syntax switch
    {
        NumberSyntax number => number.Value,
        NameSyntax { Cohort: { } named } name =>
            Value(name with { Cohort = null }, day, _model.Cohorts.ToList().FindIndex(c => c.Name == named)),
        NameSyntax { Name: "t" } => day,
        NameSyntax name when _values.TryGetValue(name.Name, out var values) => values[values.Length == 1 ? 0 : cohort],
        NameSyntax name when _model.Inputs.TryGetValue(name.Name, out var input) => input.At(day),
        NameSyntax name when _walks.TryGetValue(name.Name, out var pieces) =>
            Value(_model.Walks[name.Name].Sd, 0, cohort) * pieces.Sum(piece => piece.Change * Call("ramp", [day, piece.From, piece.To])),
        NameSyntax name when _model.Formulas.TryGetValue(name.Name, out var formula) => Value(formula, day, cohort),
        NameSyntax name => State(name.Name, cohort),
        CallSyntax { Function: "total" } call =>
            Enumerable.Range(0, _model.Cohorts.Count).Sum(other => Value(call.Arguments[0], day, other)),
        CallSyntax call => Call(call.Function, [.. call.Arguments.Select(argument => Value(argument, day, cohort))]),
        _ => throw new NotSupportedException(),
    };

    private static double Call(string function, double[] x) => function switch
    {
        "+" => x[0] + x[1],
        "-" => x[0] - x[1],
        "*" => x[0] * x[1],
        "/" => x[0] / x[1],
        "^" => Math.Pow(x[0], x[1]),
        "exp" => Math.Exp(x[0]),
        "log" => Math.Log(x[0]),
        "sqrt" => Math.Sqrt(x[0]),
        "sin" => Math.Sin(x[0]),
        "cos" => Math.Cos(x[0]),
        "abs" => Math.Abs(x[0]),
        "min" => Math.Min(x[0], x[1]),
        "max" => Math.Max(x[0], x[1]),
        "step" => x[0] >= x[1] ? 1 : 0,
        "logistic" => 1 / (1 + Math.Exp(-x[0])),
        "ramp" => Math.Clamp((x[0] - x[1]) / (x[2] - x[1]), 0, 1),
        _ => throw new NotSupportedException(function),
    };
}
