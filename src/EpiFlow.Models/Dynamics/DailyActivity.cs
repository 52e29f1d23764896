using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>The activity in each contact setting on each whole day from 0, averaged over the population. It serves one thread.</summary>
internal sealed unsafe class DailyActivity(CompiledModel model, double lastDay)
{
    private readonly Rates _rates = new(model, Timeline.DailyStops(model, lastDay), double.PositiveInfinity, nodesPerStep: 2);
    private readonly double[] _populations = [.. model.Definition.Cohorts.Select(cohort => cohort.Population)];

    /// <summary>Whether an activity depends on the size of a class, or on a walk that is a state.</summary>
    public bool NeedsStates { get; } = model.ContactSettings.Any(setting => setting.Activity.StateDependent);

    /// <summary>The values by setting, and within that by day.</summary>
    /// <param name="states">If they are needed, a path's states from day 0 on, which are joined by straight lines.</param>
    public List<double> At(ReadOnlySpan<double> parameters, IReadOnlyList<(double Day, double[] State)> states)
    {
        using var lease = _rates.Arena.Lease();
        _rates.Set(parameters);
        var lastSteps = Enumerable.Range(0, _rates.Grid.Count).Where(EndsADay);
        var nodes = lastSteps.Select(step => (2 * step) + 1).Prepend(0);
        if (NeedsStates)
        {
            Follow(nodes, states);
        }

        return [.. model.ContactSettings.SelectMany(_ => nodes, Average)];
    }

    private void Follow(IEnumerable<int> nodes, IReadOnlyList<(double Day, double[] State)> states)
    {
        var state = new double[model.StateLength];
        var next = 1;
        foreach (var (day, node) in nodes.Index())
        {
            while (next < states.Count - 1 && states[next].Day < day)
            {
                next++;
            }

            var share = (day - states[next - 1].Day) / (states[next].Day - states[next - 1].Day);
            TensorPrimitives.Lerp(states[next - 1].State, states[next].State, share, state);
            fixed (double* pinned = state)
            {
                _rates.StateTape.Evaluate(node, pinned);
            }
        }
    }

    private bool EndsADay(int step) => _rates.Grid[step].Stop is >= 0 and var stop && double.IsInteger(_rates.Stops[stop].Day);

    private double Average(Mixing setting, int node)
    {
        var activity = new ReadOnlySpan<double>(_rates[setting.Activity].At(node), model.Cohorts);
        return TensorPrimitives.Dot(activity, _populations) / _populations.Sum();
    }
}
