namespace EpiFlow.Models.Expressions;

/// <summary>All of a model's expressions as one graph, in which arithmetic on numbers is done at once and equal parts are shared.</summary>
internal sealed class ExpressionGraph(int cohorts)
{
    private readonly Dictionary<(Operation, Node?, Node?, double), Node> _shared = [];
    private int _count;

    public int Cohorts { get; } = cohorts;

    /// <summary>How many nodes have been made.</summary>
    public int Count => _count;

    public Node Time => Share((Operation.Time, null, null, 0), id => new(id, Operation.Time) { Timed = true });

    public Node Number(double value) =>
        Share((Operation.Constant, null, null, value), id => new(id, Operation.Constant) { Values = [value] });

    public Node Constant(double[] values) =>
        values.Length == 1 ? Number(values[0]) : new(_count++, Operation.Constant) { Values = values, PerCohort = true };

    public Node Parameter(int first, int count) =>
        new(_count++, Operation.Parameter) { Range = (first, count), PerCohort = count > 1, Inferred = true };

    public Node Input(params Func<double, double>[] onDay) =>
        new(_count++, Operation.Input) { Inputs = onDay, Timed = true, PerCohort = onDay.Length > 1 };

    public Node Walk(Walk walk)
    {
        var time = Time;
        return new(_count++, Operation.Walk, time) { Walk = walk, Inferred = true };
    }

    public Node State(int slot) => Share(
        (Operation.State, null, null, slot),
        id => new(id, Operation.State) { Range = (slot, 1), PerCohort = true, Timed = true, StateDependent = true });

    public Node Spread(Node node) =>
        node.PerCohort ? node : Share((Operation.Spread, node, null, 0), id => new(id, Operation.Spread, node) { PerCohort = true });

    public Node Total(Node node, int first, int count) => node.PerCohort
        ? new(_count++, Operation.Total, node) { PerCohort = false, Range = (first, count) }
        : Apply(Operation.Multiply, Number(count), node);

    public Node Apply(Operation operation, Node left, Node? right = null) => (operation, left.Number, right?.Number) switch
    {
        (_, { } a, var b) when right is null || b is not null => Number(Elementwise.Apply(operation, a, b ?? 0)),
        (Operation.Add or Operation.Subtract, _, 0) or (Operation.Multiply or Operation.Divide, _, 1) => left,
        (Operation.Add, 0, _) or (Operation.Multiply, 1, _) => right!,
        (Operation.Multiply or Operation.Divide, 0, _) or (Operation.Multiply, _, 0) => Number(0),
        _ => Share((operation, left, right, 0), id => new(id, operation, left, right)),
    };

    /// <summary>The nodes that some results depend on, each after its operands.</summary>
    public static List<Node> Behind(IEnumerable<Node> results)
    {
        var found = new HashSet<Node>();
        var pending = new Stack<Node?>(results);
        while (pending.TryPop(out var node))
        {
            if (node is not null && found.Add(node))
            {
                pending.Push(node.Left);
                pending.Push(node.Right);
            }
        }

        return [.. found.OrderBy(node => node.Id)];
    }

    private Node Share((Operation, Node?, Node?, double) key, Func<int, Node> create) =>
        _shared.TryGetValue(key, out var node) ? node : _shared[key] = create(_count++);
}
