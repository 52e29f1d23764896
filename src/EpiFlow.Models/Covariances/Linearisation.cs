using System.Runtime.InteropServices;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Covariances;

/// <summary>
/// The Jacobian J and the noise B of the fluctuations about a mean path, by their structure. Between two slots each is a diagonal
/// over the cohorts, called a coefficient here, and J also has <c>Effects · K · Weights</c> for each force of infection.
/// <see cref="DenseTerms"/> holds the rest. Slots are numbered among those that are tracked.
/// </summary>
internal sealed unsafe class Linearisation
{
    private readonly MeanPath _path;
    private readonly List<Product> _scaled = [];
    private readonly List<Product> _unscaled = [];

    /// <param name="everySlot">Tracks even the classes on which no observation depends.</param>
    public Linearisation(MeanPath path, bool everySlot)
    {
        _path = path;
        var model = path.Model;
        Tracked = everySlot ? [.. Enumerable.Range(0, model.Slots)] : Needed(model);
        foreach (var (index, flow) in model.Flows.Index())
        {
            AddFlow(index, flow);
        }

        foreach (var force in model.Forces.Where(force => Effects.Keys.Any(effect => effect.Force == force.Slot)))
        {
            foreach (var (source, weight) in force.Sources)
            {
                _unscaled.Add(Term(Weights, (force.Slot, IndexOfSlot(source)), sign: 1, weight, model.One, model.One));
            }
        }

        Coefficients = path.Rates.Arena.Allocate<double>(Length);
    }

    /// <summary>The slots whose fluctuations are followed.</summary>
    public int[] Tracked { get; }

    /// <summary>The offset of each coefficient of J within cohorts.</summary>
    public Dictionary<(int Row, int Column), int> Jacobian { get; } = [];

    /// <summary>The offset of the rate at which a unit of a force changes a slot.</summary>
    public Dictionary<(int Force, int Slot), int> Effects { get; } = [];

    /// <summary>The offset of a slot's infectiousness in a force.</summary>
    public Dictionary<(int Force, int Slot), int> Weights { get; } = [];

    /// <summary>The offset of each coefficient of B on or below the diagonal.</summary>
    public Dictionary<(int Row, int Column), int> Noise { get; } = [];

    /// <summary>
    /// Noise that a flow shares across cohorts adds the outer product of two vectors to B. This is the first one's offset.
    /// </summary>
    public Dictionary<(int Flow, int Slot), int> SharedByRow { get; } = [];

    public Dictionary<(int Flow, int Slot), int> SharedByColumn { get; } = [];

    public double* Coefficients { get; }

    /// <summary>The numbers in all the coefficients.</summary>
    public int Length { get; private set; }

    /// <summary>A slot's number among those that are tracked, or -1.</summary>
    public int IndexOfSlot(int slot) => Array.IndexOf(Tracked, slot);

    /// <summary>Evaluates the coefficients of <paramref name="scale"/> times J and B, at a snapshot of the path.</summary>
    public void Evaluate(int step, int substeps, double scale)
    {
        new Span<double>(Coefficients, Length).Clear();
        var node = _path.Node(step, substeps);
        var snapshot = _path.Snapshot(step, substeps);
        _path.Drift.Accumulate(node, snapshot, CollectionsMarshal.AsSpan(_scaled), scale, Coefficients);
        _path.Drift.Accumulate(node, snapshot, CollectionsMarshal.AsSpan(_unscaled), 1, Coefficients);
    }

    /// <summary>The observed slots, and all that can affect them.</summary>
    private static int[] Needed(CompiledModel model)
    {
        var needed = model.Filters.SelectMany(filter => filter.Rows).SelectMany(row => row).Select(cell => cell.Slot).ToHashSet();
        for (var before = -1; before < needed.Count;)
        {
            before = needed.Count;
            foreach (var flow in model.Flows.Where(flow => flow.Changes.Any(change => needed.Contains(change.Slot))))
            {
                var sources = model.Forces.Where(force => force.Slot == flow.Force).SelectMany(force => force.Sources);
                needed.UnionWith([flow.Driver, .. sources.Select(source => source.Class)]);

                // A class that only scales the noise matters too, where the path restarts from its filtered size.
                var read = ExpressionGraph.Behind([flow.VarianceRate, flow.SharedRate ?? flow.Rate])
                    .Where(node => node.Operation == Operation.State);
                needed.UnionWith([.. model.CellsReadBy(flow).Select(cell => cell.Slot), .. read.Select(node => node.Range.First)]);
            }
        }

        return [.. needed.Where(slot => slot != model.One).Order()];
    }

    private void AddFlow(int index, Flow flow)
    {
        var one = _path.Model.One;
        var changes = flow.LocalChanges
            .Select(change => (Slot: IndexOfSlot(change.Slot), change.Sign)).Where(change => change.Slot >= 0).ToList();
        foreach (var (slot, sign) in changes)
        {
            if (flow.Driver != one)
            {
                _scaled.Add(Term(Jacobian, (slot, IndexOfSlot(flow.Driver)), sign, flow.Rate, flow.Force, one));
            }

            if (flow.Force != one)
            {
                _scaled.Add(Term(Effects, (flow.Force, slot), sign, flow.Rate, flow.Driver, one));
            }

            foreach (var other in changes.Where(other => other.Slot <= slot))
            {
                _scaled.Add(Term(Noise, (slot, other.Slot), sign * other.Sign, flow.VarianceRate, flow.Driver, flow.Force));
            }

            if (flow.SharedRate is { } shared)
            {
                _scaled.Add(Term(SharedByRow, (index, slot), sign, shared, flow.Driver, flow.Force));
                _unscaled.Add(Term(SharedByColumn, (index, slot), sign, shared, flow.Driver, flow.Force));
            }
        }
    }

    private Product Term(Dictionary<(int, int), int> offsets, (int, int) key, int sign, Node rate, int first, int second)
    {
        var width = _path.Model.Width;
        Length += offsets.TryAdd(key, Length) ? width : 0;
        return new(offsets[key], sign, _path.Rates[rate], first * width, second * width);
    }
}
