namespace EpiFlow.Models.Expressions;

internal enum Operation
{
    Constant,
    Parameter,
    Time,
    Input,
    Walk,

    /// <summary>A slot of the state.</summary>
    State,
    Add,
    Subtract,
    Multiply,
    Divide,
    Min,
    Max,

    /// <summary>1 where the left operand has reached the right, else 0.</summary>
    Step,
    Exp,
    Log,
    Sqrt,
    Sin,

    /// <summary>One value repeated for every cohort.</summary>
    Spread,

    /// <summary>The sum of some cohorts' values.</summary>
    Total,
}

/// <summary>One operation in an <see cref="ExpressionGraph"/>. Its operands have smaller ids.</summary>
internal sealed class Node(int id, Operation operation, Node? left = null, Node? right = null)
{
    public int Id { get; } = id;

    public Operation Operation { get; } = operation;

    public Node? Left { get; } = left;

    public Node? Right { get; } = right;

    public bool PerCohort { get; init; } = left is { PerCohort: true } || right is { PerCohort: true };

    public bool Timed { get; init; } = left is { Timed: true } || right is { Timed: true };

    /// <summary>Whether it depends on an inferred parameter.</summary>
    public bool Inferred { get; init; } = left is { Inferred: true } || right is { Inferred: true };

    /// <summary>Whether it depends on the state, and so is known only as a path is followed. Such a node is timed too.</summary>
    public bool StateDependent { get; init; } = left is { StateDependent: true } || right is { StateDependent: true };

    /// <summary>A constant's values.</summary>
    public double[] Values { get; init; } = [];

    /// <summary>A parameter's places among the parameter values, the cohorts that a total sums, or a slot of the state.</summary>
    public (int First, int Count) Range { get; init; }

    /// <summary>A known function of the day, or one for each cohort.</summary>
    public Func<double, double>[] Inputs { get; init; } = [];

    public Walk? Walk { get; init; }

    /// <summary>Its value, where that is one known number.</summary>
    public double? Number => Operation == Operation.Constant && !PerCohort ? Values[0] : null;

    /// <summary>Whether it is known to be this number for every cohort.</summary>
    public bool Is(double number) => (Operation == Operation.Spread ? Left! : this).Number == number;
}
