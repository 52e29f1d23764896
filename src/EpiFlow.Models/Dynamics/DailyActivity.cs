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
        _rates.Set(parameters);
        var dayEnds = Enumerable.Range(0, _rates.Grid.Count)
            .Where(step => _rates.Grid[step].Stop is >= 0 and var stop && double.IsInteger(_rates.Stops[stop].Day));
        return [.. from setting in model.Settings from node in dayEnds.Select(step => (2 * step) + 1).Prepend(0)
            select Average(setting, node)];
    }

    private double Average(Mixing setting, int node)
    {
        var activity = _rates[setting.Activity];
        var values = new ReadOnlySpan<double>(activity.Values + (node * activity.Stride), model.Cohorts);
        return System.Numerics.Tensors.TensorPrimitives.Dot(values, _populations) / _populations.Sum();
    }
}
