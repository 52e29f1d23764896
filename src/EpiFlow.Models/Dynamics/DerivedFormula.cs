using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Dynamics;

/// <summary>Evaluates a formula that the model itself does not use, at some parameters, day and state. It serves one thread.</summary>
internal sealed unsafe class DerivedFormula
{
    // A value at the end of a day is that day's, even where a rate jumps then.
    private const double Inset = 1e-9;

    private readonly Arena _arena = new();
    private readonly Node _node;
    private readonly Tape _tape;
    private readonly StateTape _stateTape;
    private readonly int _length;

    /// <exception cref="ModelException">The formula is malformed, or uses an unknown name.</exception>
    public DerivedFormula(CompiledModel model, Formula formula)
    {
        _node = new Symbols(model.Definition, model.WindowEnd, lastDay: 0).Value(formula);
        _tape = new Tape([_node], model.Cohorts, model.Width, 1, _arena);
        _stateTape = new StateTape([_node], _tape, model.Cohorts, model.Width, _arena);
        _length = _node.PerCohort ? model.Cohorts : 1;
    }

    public bool ChangesWithTime => _node.Timed || _node.StateDependent;

    /// <summary>One value, or one for each cohort. The state is read only if the formula names a class or a walk that is a state.</summary>
    public double[] At(ReadOnlySpan<double> parameters, double day, ReadOnlySpan<double> state)
    {
        using var lease = _arena.Lease();
        _tape.SetParameters(parameters);
        _tape.SetTimes(parameters, [Math.Max(0, day - Inset)]);
        fixed (double* pinned = state)
        {
            _stateTape.Evaluate(0, pinned);
        }

        return new ReadOnlySpan<double>(_tape[_node].At(0), _length).ToArray();
    }
}
