using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>A model's expressions at one set of parameter values, on every node of a grid of steps. It serves one thread.</summary>
internal sealed unsafe class Rates
{
    private readonly Tape _tape;
    private readonly (Operand Day, int Cohort)[] _breakpoints;
    private readonly double[] _days;
    private readonly (Operand Values, Fault Fault)[] _requirements;
    private readonly (Operand Values, Fault Fault)[] _stateRequirements;

    public Rates(CompiledModel model, Stop[] stops, double longestStep, int nodesPerStep, double firstDay = 0)
    {
        Model = model;
        Stops = stops;
        var breakpoints = model.Breakpoints
            .SelectMany(node => Enumerable.Range(0, node.PerCohort ? model.Cohorts : 1).Select(cohort => (node, cohort))).ToList();
        var jumps = model.Definition.Inputs.Values.SelectMany(input => input.Jumps(stops is [.., var last] ? last.Day : 0));
        Grid = new(firstDay, stops, jumps, longestStep, nodesPerStep, breakpoints.Count);
        _tape = new(model.Results, model.Cohorts, model.Width, Grid.Capacity * nodesPerStep, Arena);
        _breakpoints = [.. breakpoints.Select(breakpoint => (_tape[breakpoint.node], breakpoint.cohort))];
        _days = new double[_breakpoints.Length];
        StateTape = new StateTape(model.Results, _tape, model.Cohorts, model.Width, Arena);
        var requirements = model.Requirements.ToLookup(each => each.Node.StateDependent, each => (_tape[each.Node], each.Fault));
        _requirements = [.. requirements[false]];
        _stateRequirements = [.. requirements[true]];
    }

    public CompiledModel Model { get; }

    public Stop[] Stops { get; }

    public StepGrid Grid { get; }

    /// <summary>The memory of everything that works from these rates.</summary>
    public Arena Arena { get; } = new();

    /// <summary>Fills in the expressions that depend on the state, which <see cref="Set"/> cannot.</summary>
    public StateTape StateTape { get; }

    public Operand this[Node node] => _tape[node];

    /// <summary>Evaluates every expression of the parameters and time, and returns the reason if one is impossible.</summary>
    public Fault? Set(ReadOnlySpan<double> parameters)
    {
        _tape.SetParameters(parameters);
        for (var k = 0; k < _days.Length; k++)
        {
            _days[k] = _breakpoints[k].Day.Values[_breakpoints[k].Cohort];
        }

        Grid.Position(_days);
        _tape.SetTimes(parameters, Grid.Times);
        return Check(_requirements, 0, Grid.Times.Length);
    }

    /// <summary>Returns the reason if an expression of the state was impossible at one of some nodes.</summary>
    public Fault? CheckStateDependent(int firstNode, int nodes) => Check(_stateRequirements, firstNode, nodes);

    public void ClearAdjoints() => _tape.ClearAdjoints();

    public void AddBreakpointAdjoint(int breakpoint, double change) =>
        _breakpoints[breakpoint].Day.Adjoints[_breakpoints[breakpoint].Cohort] += change;

    /// <summary>Carries the adjoints that have been added to the rates back to the parameters.</summary>
    public void Reverse(Span<double> gradient) => _tape.Reverse(gradient);

    private Fault? Check((Operand Values, Fault Fault)[] requirements, int firstNode, int nodes)
    {
        foreach (var (operand, fault) in requirements)
        {
            var values = new ReadOnlySpan<double>(operand.At(firstNode), Model.Width * (operand.Stride == 0 ? 1 : nodes));
            if (!double.IsFinite(TensorPrimitives.Sum(values)) || TensorPrimitives.MinNumber(values) < 0)
            {
                return fault;
            }
        }

        return null;
    }
}
