using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Expressions;

namespace EpiFlow.Models.Dynamics;

/// <summary>Builds the state at day 0 from the model's <see cref="InitialPlan"/>, and differentiates it in reverse.</summary>
internal sealed unsafe class InitialState
{
    /// <summary>The share of people who are infected in a start from the counts, where there are no counts, as in a simulation.</summary>
    private const double InfectedWithoutCounts = 1e-3;

    private readonly Drift _drift;
    private readonly MidEpidemicShape? _shape;
    private readonly CompiledModel _model;
    private readonly InitialPlan _plan;
    private readonly GrowingMode _mode;
    private readonly (int First, int Count, int Cohort, Operand Value)[] _values;
    private readonly Operand _size;
    private readonly double* _susceptible;
    private readonly double _tolerance;
    private double _modeSum;

    /// <param name="tolerance">The relative error allowed in the growing mode.</param>
    public InitialState(Rates rates, Drift drift, double tolerance)
    {
        _drift = drift;
        _model = rates.Model;
        _plan = rates.Model.Initial;
        _tolerance = tolerance;
        _mode = new(rates, drift);
        _shape = _plan.FromCounts is { } counts ? new MidEpidemicShape(rates, drift, counts) : null;
        _size = _plan.ModeSize is { } size ? rates[size] : default;
        _values = [.. _plan.Values.Select(value => (
            (value.Class * _model.Width) + (value.Cohort ?? 0), value.Cohort is null ? _model.Cohorts : 1,
            value.Cohort ?? 0, rates[value.Value]))];
        _susceptible = rates.Arena.Allocate<double>(_model.SnapshotLength);
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            Slot(_susceptible, _plan.Rest)[cohort] = _model.Definition.Cohorts[cohort].Population;
        }
    }

    /// <summary>Writes the state, or returns the reason why there is none.</summary>
    public Fault? Build(double* state)
    {
        new Span<double>(state, _model.StateLength).Clear();
        if (_plan.ModeSize is not null && !StartOnMode(state))
        {
            return _plan.NoGrowingMode;
        }

        foreach (var (first, count, cohort, value) in _values)
        {
            new Span<double>(value.Values + cohort, count).CopyTo(new(state + first, count));
        }

        var fault = FillRest(state);
        if (fault is not null || _shape is null)
        {
            return fault;
        }

        _shape.Find(state);
        return Resize(state, InfectedWithoutCounts * TensorPrimitives.Sum<double>(Slot(state, _plan.Rest)));
    }

    /// <summary>In a state that was built to start from the counts, changes the number of infected people.</summary>
    public Fault? Resize(double* state, double infected)
    {
        foreach (var index in _plan.FromCounts!.Classes)
        {
            TensorPrimitives.Multiply(_shape!.Shares.Slice(index * _model.Width, _model.Cohorts), infected, Slot(state, index));
        }

        return FillRest(state);
    }

    /// <inheritdoc cref="GrowingMode.Anchor"/>
    public void Anchor() => _mode.Anchor();

    /// <summary>Passes the derivatives of a result by the state, which it overwrites, on to the rates.</summary>
    public void Reverse(double* byState)
    {
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            var byRest = Slot(byState, _plan.Rest)[cohort];
            for (var slot = 0; slot < _model.Slots; slot++)
            {
                Slot(byState, slot)[cohort] = slot < _model.Classes ? Slot(byState, slot)[cohort] - byRest : 0;
            }
        }

        for (var k = _values.Length - 1; k >= 0; k--)
        {
            var (first, count, cohort, value) = _values[k];
            for (var i = 0; i < count; i++)
            {
                value.Adjoints[cohort + i] += byState[first + i];
                byState[first + i] = 0;
            }
        }

        if (_plan.ModeSize is not null)
        {
            ReverseMode(byState);
        }
    }

    private Fault? FillRest(double* state)
    {
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            var rest = Slot(_susceptible, _plan.Rest)[cohort];
            for (var index = 0; index < _model.Classes; index++)
            {
                // Only a second susceptible class can be negative on the mode, and nobody is in it yet to be infected.
                ref var people = ref Slot(state, index)[cohort];
                people = index == _plan.Rest ? 0 : Math.Max(people, 0);
                rest -= people;
            }

            Slot(state, _plan.Rest)[cohort] = rest;
            if (!(rest >= 0))
            {
                return _plan.Overfull;
            }
        }

        return null;
    }

    private bool StartOnMode(double* state)
    {
        _drift.Complete(0, _susceptible);
        if (!_mode.Find(0, _susceptible, _tolerance))
        {
            return false;
        }

        _modeSum = 0;
        foreach (var index in _plan.ModeOver)
        {
            _modeSum += TensorPrimitives.SumOfMagnitudes<double>(Slot(_mode.Vector, index));
        }

        _drift.Mix(state, _size.Values[0] / _modeSum, _mode.Vector, 0, state);
        new Span<double>(state + (_model.Classes * _model.Width), (_model.Slots - _model.Classes) * _model.Width).Clear();
        return _modeSum > 0;
    }

    private void ReverseMode(double* byState)
    {
        var bySize = 0.0;
        for (var i = 0; i < _model.StateLength; i++)
        {
            byState[i] = _mode.Vector[i] < 0 ? 0 : byState[i];
            bySize += byState[i] * _mode.Vector[i] / _modeSum;
        }

        _size.Adjoints[0] += bySize;
        foreach (var index in _plan.ModeOver)
        {
            for (var cohort = 0; cohort < _model.Cohorts; cohort++)
            {
                Slot(byState, index)[cohort] -= bySize * Math.Sign(Slot(_mode.Vector, index)[cohort]);
            }
        }

        _drift.Mix(byState, _size.Values[0] / _modeSum, byState, 0, byState);
        _mode.Reverse(0, _susceptible, byState, _tolerance);
    }

    private Span<double> Slot(double* state, int slot) => new(state + (slot * _model.Width), _model.Cohorts);
}
