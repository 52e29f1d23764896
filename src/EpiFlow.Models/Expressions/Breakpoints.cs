namespace EpiFlow.Models.Expressions;

/// <summary>
/// Finds the days on which expressions bend or jump, so that integration steps can end there: wherever the operands of a
/// minimum, maximum or step are straight lines in time and cross. A day that turns out to be no corner does no harm.
/// </summary>
internal sealed class Breakpoints(ExpressionGraph graph)
{
    private const int MaxLines = 8;

    /// <summary>For each timed node made of straight pieces, the lines that they lie on.</summary>
    private readonly Dictionary<Node, Line[]> _lines = [];

    /// <summary>Nodes, none of them timed, whose values are the days.</summary>
    public IReadOnlyList<Node> Find(IEnumerable<Node> results)
    {
        var days = new List<Node>();
        foreach (var node in ExpressionGraph.Behind(results).Where(node => node.Timed))
        {
            var pairs = (from a in LinesOf(node.Left) from b in LinesOf(node.Right) select (a, b)).ToList();
            if (node.Operation is Operation.Min or Operation.Max or Operation.Step)
            {
                days.AddRange(pairs.Where(pair => pair.a.Slope != pair.b.Slope).Select(pair => Crossing(pair.a, pair.b)));
            }

            days.AddRange(node.Walk?.Knots.Select(graph.Number) ?? []);
            Line[] lines = [.. Combine(node, pairs).Distinct()];
            _lines[node] = lines.Length <= MaxLines ? lines : [];
        }

        return [.. days.Distinct()];
    }

    private Line[] LinesOf(Node? node) => node is null ? [] : node.Timed ? _lines[node] : [new(graph.Number(0), node)];

    private IEnumerable<Line> Combine(Node node, List<(Line A, Line B)> pairs) => node.Operation switch
    {
        Operation.Time => [new(graph.Number(1), graph.Number(0))],
        Operation.Min or Operation.Max => pairs.SelectMany(pair => new[] { pair.A, pair.B }),
        Operation.Add or Operation.Subtract => pairs.Select(pair => Apply(node.Operation, pair.A, pair.B.Slope, pair.B.Intercept)),
        Operation.Multiply or Operation.Divide when !node.Right!.Timed =>
            pairs.Select(pair => Apply(node.Operation, pair.A, node.Right, node.Right)),
        Operation.Multiply when !node.Left!.Timed => pairs.Select(pair => Apply(node.Operation, pair.B, node.Left, node.Left)),
        _ => [],
    };

    private Line Apply(Operation operation, Line line, Node toSlope, Node toIntercept) =>
        new(graph.Apply(operation, line.Slope, toSlope), graph.Apply(operation, line.Intercept, toIntercept));

    private Node Crossing(Line a, Line b) => graph.Apply(
        Operation.Divide, graph.Apply(Operation.Subtract, b.Intercept, a.Intercept), graph.Apply(Operation.Subtract, a.Slope, b.Slope));

    private sealed record Line(Node Slope, Node Intercept);
}
