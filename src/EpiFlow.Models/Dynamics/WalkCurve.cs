using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>A random walk's value at each of its knots in the window, as formulas see it, under each of some parameter sets.</summary>
/// <param name="Cohort">Null unless the walk's standard deviation differs by cohort.</param>
/// <param name="Values">By knot, and then by parameter set.</param>
internal sealed record WalkCurve(string Walk, string? Cohort, double[] Days, double[][] Values)
{
    /// <summary>The curve of every walk that has steps in the window.</summary>
    public static IReadOnlyList<WalkCurve> Of(ModelDefinition model, double windowEnd, IReadOnlyList<double[]> parameterSets)
    {
        var symbols = new Symbols(model, windowEnd, windowEnd);
        return [.. model.Walks.Keys.SelectMany(name => Of(name, symbols.Rate(name, "a walk"), model.Cohorts, parameterSets))];
    }

    private static unsafe List<WalkCurve> Of(string name, Node node, IReadOnlyList<Cohort> cohorts, IReadOnlyList<double[]> parameterSets)
    {
        if (ExpressionGraph.Behind([node]).Select(part => part.Walk).OfType<Walk>().FirstOrDefault() is not { Knots: [_, _, ..] days })
        {
            return [];
        }

        string?[] labels = node.Operation == Operation.Spread ? [null] : [.. cohorts.Select(cohort => cohort.Name)];
        var curves = labels
            .Select(label => new WalkCurve(name, label, days, [.. days.Select(_ => new double[parameterSets.Count])]))
            .ToList();
        var arena = new Arena();
        using var lease = arena.Lease();
        var tape = new Tape([node], cohorts.Count, (cohorts.Count + 15) / 16 * 16, days.Length, arena);
        foreach (var (set, parameters) in parameterSets.Index())
        {
            tape.SetParameters(parameters);
            tape.SetTimes(parameters, days);
            foreach (var (cohort, curve) in curves.Index())
            {
                for (var knot = 0; knot < days.Length; knot++)
                {
                    curve.Values[knot][set] = tape[node].At(knot)[cohort];
                }
            }
        }

        return curves;
    }
}
