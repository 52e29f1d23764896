namespace EpiFlow.Models.Expressions;

/// <summary>The operators and functions of expressions, each written in the graph's few operations.</summary>
internal static class Functions
{
    private const int LargestUnrolledPower = 16;

    public static IReadOnlyDictionary<string, Function> ByName { get; } = new Dictionary<string, Function>
    {
        ["+"] = Plain("a + b", Operation.Add, 2),
        ["-"] = Plain("a - b", Operation.Subtract, 2),
        ["*"] = Plain("a * b", Operation.Multiply, 2),
        ["/"] = Plain("a / b", Operation.Divide, 2),
        ["^"] = new("a ^ b", 2, (graph, x) => Power(graph, x[0], x[1])),
        ["exp"] = Plain("exp(x)", Operation.Exp, 1),
        ["log"] = Plain("log(x)", Operation.Log, 1),
        ["sqrt"] = Plain("sqrt(x)", Operation.Sqrt, 1),
        ["sin"] = Plain("sin(x)", Operation.Sin, 1),
        ["min"] = Plain("min(a, b)", Operation.Min, 2),
        ["max"] = Plain("max(a, b)", Operation.Max, 2),
        ["step"] = Plain("step(t, at)", Operation.Step, 2),
        ["cos"] = new("cos(x)", 1, (graph, x) => graph.Apply(Operation.Sin, graph.Apply(Operation.Add, x[0], graph.Number(Math.PI / 2)))),
        ["abs"] = new("abs(x)", 1, (graph, x) => graph.Apply(Operation.Max, x[0], Negate(graph, x[0]))),
        ["logistic"] = new("logistic(x)", 1, (graph, x) => Logistic(graph, x[0])),
        ["ramp"] = new("ramp(t, from, to)", 3, (graph, x) => Ramp(graph, x[0], x[1], x[2])),
        ["total"] = new("total(x)", 1, (graph, x) => graph.Total(x[0], 0, graph.Cohorts)),
    };

    private static Function Plain(string usage, Operation operation, int arity) =>
        new(usage, arity, (graph, x) => graph.Apply(operation, x[0], arity == 2 ? x[1] : null));

    private static Node Negate(ExpressionGraph graph, Node x) => graph.Apply(Operation.Subtract, graph.Number(0), x);

    private static Node Logistic(ExpressionGraph graph, Node x) => graph.Apply(
        Operation.Divide, graph.Number(1), graph.Apply(Operation.Add, graph.Number(1), graph.Apply(Operation.Exp, Negate(graph, x))));

    private static Node Ramp(ExpressionGraph graph, Node x, Node from, Node to)
    {
        var share = graph.Apply(Operation.Divide, graph.Apply(Operation.Subtract, x, from), graph.Apply(Operation.Subtract, to, from));
        return graph.Apply(Operation.Min, graph.Number(1), graph.Apply(Operation.Max, graph.Number(0), share));
    }

    private static Node Power(ExpressionGraph graph, Node x, Node exponent)
    {
        if (x.Number is { } a && exponent.Number is { } b)
        {
            return graph.Number(Math.Pow(a, b));
        }

        // Whole powers are products, so that a negative number can be squared.
        if (exponent.Number is { } whole && double.IsInteger(whole) && Math.Abs(whole) <= LargestUnrolledPower)
        {
            var factor = whole < 0 ? Operation.Divide : Operation.Multiply;
            return Enumerable.Range(0, (int)Math.Abs(whole)).Aggregate(graph.Number(1), (product, _) => graph.Apply(factor, product, x));
        }

        return graph.Apply(Operation.Exp, graph.Apply(Operation.Multiply, exponent, graph.Apply(Operation.Log, x)));
    }

    internal sealed record Function(string Usage, int Arity, Func<ExpressionGraph, Node[], Node> Build);
}
