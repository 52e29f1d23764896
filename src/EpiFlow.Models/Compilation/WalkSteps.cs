using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Priors;

namespace EpiFlow.Models.Compilation;

/// <summary>
/// Lays out a model's random walks, and makes a parameter for each step: all those in the window, then all those after it.
/// </summary>
internal sealed class WalkSteps
{
    private const int MaxSteps = 1000;

    private readonly Dictionary<string, Walk> _walks;

    /// <param name="firstParameter">The place of the first step among the parameter values.</param>
    public WalkSteps(IReadOnlyDictionary<string, RandomWalk> walks, Scope atStart, int firstParameter, double windowEnd, double lastDay)
    {
        var knots = walks.ToDictionary(walk => walk.Key, walk => Knots(walk.Key, walk.Value));
        var steps = knots.SelectMany(walk => walk.Value.Skip(1).Select(day => (Walk: walk.Key, Day: day)))
            .OrderBy(step => step.Day > windowEnd).ToList();
        Names = [.. steps.Select(step => FormattableString.Invariant($"{step.Walk}[day {step.Day:0.##}]"))];
        _walks = knots.ToDictionary(
            walk => walk.Key, walk =>
                new Walk(walk.Value, [.. walk.Value.Skip(1).Select(day => firstParameter + steps.IndexOf((walk.Key, day)))]));

        double[] Knots(string name, RandomWalk walk)
        {
            if (atStart.Compile(walk.From).Number is not { } from || double.IsNaN(from))
            {
                throw new ModelException(
                    walk.From.Position, $"the walk '{name}' must start on one fixed day, which '{walk.From.Text}' is not.");
            }

            return walk.Every >= 1 && Math.Max(windowEnd, lastDay) / walk.Every <= MaxSteps
                ? Walk.LayKnots(Math.Max(from, 0), walk.Every, windowEnd, lastDay)
                : throw new ModelException(
                    walk.Sd.Position, $"the walk '{name}' has knots under a day apart, or over {MaxSteps} of them. Space them wider.");
        }
    }

    public IReadOnlyList<string> Names { get; }

    public IEnumerable<Prior> Priors => Enumerable.Repeat(new Prior(PriorFamily.Normal, 0, 1), Names.Count);

    public Walk this[string name] => _walks[name];
}
