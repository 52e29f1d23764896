using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

internal sealed record MeanPathOptions(double LastDay, double LongestStep, int Substeps)
{
    /// <summary>Keeps what <see cref="MeanPathAdjoint"/> needs.</summary>
    public bool Reversible { get; init; }

    /// <summary>The relative error allowed in the growing mode. The default keeps the path smooth enough for second differences.</summary>
    public double ModeTolerance { get; init; } = 1e-14;

    /// <summary>The registers to use; by default the best for the model and the processor.</summary>
    public VectorWidth? Width { get; init; }
}

/// <summary>
/// The path of the mean state, by the classical Runge-Kutta method. It serves one thread and allocates nothing once built.
/// </summary>
internal sealed unsafe class MeanPath
{
    private const int LaterStages = 3;

    public static readonly Fault Unbounded = new("", "the mean path grows without bound. Check the rates' units, which are per day.");

    private readonly bool _reversible;
    private readonly int _length;
    private readonly double* _snapshots;
    private readonly double* _stages;
    private readonly double* _slopes;
    private readonly int[] _stepOfStop;
    private int _nextStep;

    public MeanPath(CompiledModel model, MeanPathOptions options)
    {
        Model = model;
        Substeps = options.Substeps;
        _reversible = options.Reversible;
        _length = model.SnapshotLength;
        Rates = new(model, Timeline.Stops(model, options.LastDay), options.LongestStep, (2 * Substeps) + 1);
        Drift = Drift.Create(Rates, options.Width);
        Initial = new(Rates, Drift, options.ModeTolerance);
        Uncertainty = new StartUncertainty(Rates);
        _snapshots = Rates.Arena.Allocate<double>((long)Grid.Capacity * (Substeps + 1) * _length);
        _stages = Rates.Arena.Allocate<double>((_reversible ? (long)Grid.Capacity * Substeps : 1) * LaterStages * _length);
        _slopes = Rates.Arena.Allocate<double>(4 * _length);
        _stepOfStop = new int[Stops.Length];
    }

    public CompiledModel Model { get; }

    public Rates Rates { get; }

    public Drift Drift { get; }

    public InitialState Initial { get; }

    public StartUncertainty Uncertainty { get; }

    public int Substeps { get; }

    public StepGrid Grid => Rates.Grid;

    public Stop[] Stops => Rates.Stops;

    /// <summary>Integrates from day 0 to the last stop, and returns the reason if the parameters are impossible.</summary>
    public Fault? Solve(ReadOnlySpan<double> parameters)
    {
        using var lease = Rates.Arena.Lease();
        return Start(parameters) ?? AdvanceTo(Stops.Length - 1);
    }

    /// <summary>Evaluates the rates and the state on day 0, and returns the reason if the parameters are impossible.</summary>
    public Fault? Start(ReadOnlySpan<double> parameters)
    {
        _nextStep = 0;
        return Rates.Set(parameters) ?? Initial.Build(_snapshots);
    }

    /// <summary>For a start from the counts, goes back to day 0 with another number of infected people.</summary>
    public Fault? Resize(double infected)
    {
        _nextStep = 0;
        return Initial.Resize(_snapshots, infected);
    }

    /// <summary>Integrates on to a stop, unless it has just been reached, and returns the reason if the way there is impossible.</summary>
    public Fault? AdvanceTo(int stop)
    {
        var first = _nextStep;
        for (; _nextStep == 0 || Grid[_nextStep - 1].Stop != stop; _nextStep++)
        {
            TakeStep(_nextStep);
        }

        var fault = _nextStep > first ? Rates.CheckStateDependent(Node(first, 0), (_nextStep - first) * Grid.NodesPerStep) : null;
        return fault ?? (double.IsFinite(TensorPrimitives.Sum(StateAt(stop))) ? null : Unbounded);
    }

    /// <summary>Makes the path go on from another state after the stop that it has just reached.</summary>
    public void Restart(int stop, ReadOnlySpan<double> state)
    {
        if (_nextStep < Grid.Count)
        {
            state.CopyTo(new Span<double>(Snapshot(_nextStep, 0), Model.StateLength));
            Reset(stop, Snapshot(_nextStep, 0));
        }
    }

    /// <summary>Replaces the state at a stop, and the rates that depend on it. The path is then no longer fit to linearise about.</summary>
    public void Overwrite(int stop, ReadOnlySpan<double> state)
    {
        var snapshot = stop < 0 ? _snapshots : Snapshot(StepOf(stop), Substeps);
        state.CopyTo(new Span<double>(snapshot, Model.StateLength));
        Drift.Complete(stop < 0 ? 0 : NodeOf(stop), snapshot);
    }

    /// <summary>The snapshot after some substeps of a step.</summary>
    public double* Snapshot(int step, int substeps) => _snapshots + ((((long)step * (Substeps + 1)) + substeps) * _length);

    /// <summary>The grid's node for that snapshot.</summary>
    public int Node(int step, int substeps) => (step * Grid.NodesPerStep) + (2 * substeps);

    /// <summary>The snapshot at which a substep took its second, third or fourth slope (stage 1 to 3), if the path is reversible.</summary>
    public double* Stage(int step, int substep, int stage) =>
        _stages + ((((_reversible ? ((long)step * Substeps) + substep : 0) * LaterStages) + stage - 1) * _length);

    /// <summary>The step that ends at a stop.</summary>
    public int StepOf(int stop) => _stepOfStop[stop];

    /// <summary>The grid's node at a stop.</summary>
    public int NodeOf(int stop) => Node(StepOf(stop), Substeps);

    /// <summary>The state at a stop, before its counters are reset; stop -1 is day 0.</summary>
    public ReadOnlySpan<double> StateAt(int stop) => new(stop < 0 ? _snapshots : Snapshot(StepOf(stop), Substeps), Model.StateLength);

    /// <summary>Clears the counters that start again at a stop; -1 is no stop.</summary>
    public void Reset(int stop, double* state)
    {
        foreach (var slot in stop < 0 ? [] : Stops[stop].Resets.AsSpan())
        {
            new Span<double>(state + (slot * Model.Width), Model.Width).Clear();
        }
    }

    private void TakeStep(int step)
    {
        for (var substep = 0; substep < Substeps; substep++)
        {
            Advance(step, substep);
        }

        var end = Snapshot(step, Substeps);
        Drift.Complete(Node(step, Substeps), end);
        if (Grid[step].Stop >= 0)
        {
            _stepOfStop[Grid[step].Stop] = step;
        }

        if (step + 1 < Grid.Count)
        {
            Drift.Mix(end + _length, 1, end, 0, end);
            Reset(Grid[step].Stop, end + _length);
        }
    }

    private void Advance(int step, int substep)
    {
        var node = Node(step, substep);
        var h = Grid[step].Length / Substeps;
        var start = Snapshot(step, substep);
        Drift.Slope(node, start, _slopes);
        for (var stage = 1; stage <= LaterStages; stage++)
        {
            var trial = Stage(step, substep, stage);
            Drift.Mix(trial, 1, start, stage == LaterStages ? h : h / 2, _slopes + ((stage - 1) * _length));
            Drift.Slope(node + ((stage + 1) / 2), trial, _slopes + (stage * _length));
        }

        Drift.Advance(start + _length, start, h, _slopes);
    }
}
