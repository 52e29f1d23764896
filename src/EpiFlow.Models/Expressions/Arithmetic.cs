using EpiFlow.Models.Definition;

namespace EpiFlow.Models.Expressions;

/// <summary>Works out an expression over plain numbers, such as a prior's <c>mean / 2</c>.</summary>
internal static class Arithmetic
{
    /// <exception cref="ModelException">The expression is malformed, uses an unknown name, or has no value.</exception>
    public static double Evaluate(Formula formula, IReadOnlyDictionary<string, double> names)
    {
        var graph = new ExpressionGraph(cohorts: 1);
        var numbers = names.ToDictionary(name => name.Key, name => graph.Number(name.Value));
        var value = new Scope(graph, numbers, new Dictionary<string, Formula>(), []).Compile(formula).Number ?? double.NaN;
        return double.IsNaN(value)
            ? throw new ModelException(formula.Position, $"'{formula.Text}' is not a number. Check its arithmetic.")
            : value;
    }
}
