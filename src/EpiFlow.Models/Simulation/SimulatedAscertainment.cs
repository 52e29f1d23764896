using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Simulation;

/// <summary>A period's ascertainment in a simulation, kept as a running mean over the events that each step adds.</summary>
internal sealed unsafe class SimulatedAscertainment(CompiledModel model, FilterMatrix filter, Operand ascertainment) : IPeriodAscertainment
{
    private readonly FilterCell[] _cells = [.. filter.Rows.SelectMany(row => row).DistinctBy(cell => (cell.Slot, cell.Cohort))];
    private readonly double[] _events = new double[model.StateLength];
    private readonly double[] _means = new double[model.StateLength];

    public double Mean(int node, FilterCell cell) => _means[Offset(cell)];

    /// <summary>Takes up counters that may already hold events of their period.</summary>
    /// <param name="earlier">The mean ascertainment of those events.</param>
    public void Start(ReadOnlySpan<double> state, Func<FilterCell, double> earlier)
    {
        foreach (var cell in _cells)
        {
            _events[Offset(cell)] = state[Offset(cell)];
            _means[Offset(cell)] = earlier(cell);
        }
    }

    /// <summary>Takes in the events since the last call, at the ascertainment of a node. Call it after counters are reset, too.</summary>
    public void Record(int node, ReadOnlySpan<double> state)
    {
        foreach (var cell in _cells)
        {
            var at = Offset(cell);
            if (state[at] > _events[at])
            {
                _means[at] = double.Lerp(ascertainment.At(node)[cell.Cohort], _means[at], _events[at] / state[at]);
            }

            _events[at] = state[at];
        }
    }

    private int Offset(FilterCell cell) => (cell.Slot * model.Width) + cell.Cohort;
}
