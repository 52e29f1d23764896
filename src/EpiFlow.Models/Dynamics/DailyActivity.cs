using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>The activity in each contact setting on each whole day from 0, averaged over the population. It serves one thread.</summary>
internal sealed unsafe class DailyActivity(CompiledModel model, double lastDay)
{
    private readonly Rates _rates = new(model, Timeline.DailyStops(model, lastDay), double.PositiveInfinity, nodesPerStep: 2);
    private readonly double[] _populations = [.. model.Definition.Cohorts.Select(cohort => cohort.Population)];

    /// <summary>The values by setting, and within that by day.</summary>
    public List<double> At(ReadOnlySpan<double> parameters)
    {
        using var lease = _rates.Arena.Lease();
        _rates.Set(parameters);
        var lastSteps = Enumerable.Range(0, _rates.Grid.Count).Where(EndsADay);
        var nodes = lastSteps.Select(step => (2 * step) + 1).Prepend(0);
        return [.. model.ContactSettings.SelectMany(_ => nodes, Average)];
    }

    private bool EndsADay(int step) => _rates.Grid[step].Stop is >= 0 and var stop && double.IsInteger(_rates.Stops[stop].Day);

    private double Average(Mixing setting, int node)
    {
        var activity = new ReadOnlySpan<double>(_rates[setting.Activity].At(node), model.Cohorts);
        return TensorPrimitives.Dot(activity, _populations) / _populations.Sum();
    }
}
