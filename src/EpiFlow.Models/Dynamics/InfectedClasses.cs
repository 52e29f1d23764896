using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The passage of people from infection to infecting others, at a moment of a mean path. People keep to their cohort, so each cohort
/// is a small linear system of its own. It serves one thread.
/// </summary>
internal sealed unsafe class InfectedClasses
{
    private readonly Rates _rates;
    private readonly CompiledModel _model;
    private readonly Transmission _transmission;
    private readonly Flow[] _otherFlows;
    private readonly int[] _classes;
    private readonly int[] _forceSlots;

    // By cohort: V, the rates of moving among the classes; the new infections in each from a unit of each force; and the
    // infectiousness of each in each force.
    private readonly double[,,] _moves;
    private readonly double[,,] _births;
    private readonly double[,,] _weights;
    private readonly double[,] _system;

    public InfectedClasses(Rates rates, Transmission transmission)
    {
        _rates = rates;
        _model = rates.Model;
        _transmission = transmission;
        _otherFlows = [.. _model.Flows.Except(transmission.Flows)];
        _classes = transmission.InfectedClasses;
        _forceSlots = [.. _transmission.Forces.Select(force => force.Slot)];
        var cohorts = _model.Cohorts;
        var classes = _classes.Length;
        var forces = _forceSlots.Length;
        _moves = new double[cohorts, classes, classes];
        _births = new double[cohorts, classes, forces];
        _weights = new double[cohorts, classes, forces];
        _system = new double[classes, classes + forces];
    }

    /// <summary>Takes the rates at a node, and returns the slowest rate of leaving one of the classes.</summary>
    public double Linearise(int node, double* snapshot)
    {
        Array.Clear(_moves);
        Array.Clear(_births);
        foreach (var flow in _transmission.Flows)
        {
            AddInfections(flow, _rates[flow.Rate].At(node), snapshot + (flow.Driver * _model.Width));
        }

        foreach (var flow in _otherFlows)
        {
            AddMoves(flow, _rates[flow.Rate].At(node), snapshot + (flow.Force * _model.Width));
        }

        foreach (var (index, force) in _transmission.Forces.Index())
        {
            foreach (var (source, weight) in force.Sources.Where(source => IndexOfSlot(source.Class) >= 0))
            {
                for (var cohort = 0; cohort < _model.Cohorts; cohort++)
                {
                    _weights[cohort, IndexOfSlot(source), index] = _rates[weight].At(node)[cohort];
                }
            }
        }

        var exits = from cohort in Enumerable.Range(0, _model.Cohorts)
                    from place in Enumerable.Range(0, _classes.Length)
                    select _moves[cohort, place, place];
        return exits.DefaultIfEmpty().Min();
    }

    /// <summary>
    /// Sets <c>gains[cohort, force, cause]</c> to the infectiousness in one force that a unit of another causes in all, with later
    /// days discounted at a rate.
    /// </summary>
    public void FindGains(double discount, double[,,] gains)
    {
        var classes = _classes.Length;
        var forces = _forceSlots.Length;
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            Eliminate(cohort, discount);
            for (var k = 0; k < forces * forces; k++)
            {
                var (force, cause) = Math.DivRem(k, forces);
                var gain = 0.0;
                for (var row = 0; row < classes; row++)
                {
                    gain += _weights[cohort, row, force] * _system[row, classes + cause] / _system[row, row];
                }

                gains[cohort, force, cause] = gain;
            }
        }
    }

    /// <summary>The new infections a day that a unit of a force causes in a cohort.</summary>
    public double Incidence(int cohort, int force)
    {
        var sum = 0.0;
        for (var row = 0; row < _classes.Length; row++)
        {
            sum += _births[cohort, row, force];
        }

        return sum;
    }

    private int IndexOfSlot(int? slot) => Array.IndexOf(_classes, slot ?? -1);

    private void AddInfections(Flow flow, double* rate, double* susceptible)
    {
        var to = IndexOfSlot(flow.To);
        var force = Array.IndexOf(_forceSlots, flow.Force);
        for (var cohort = 0; cohort < _model.Cohorts && to >= 0; cohort++)
        {
            _births[cohort, to, force] += rate[cohort] * susceptible[cohort];
        }
    }

    private void AddMoves(Flow flow, double* rate, double* force)
    {
        var from = IndexOfSlot(flow.From);
        var to = IndexOfSlot(flow.To);
        for (var cohort = 0; cohort < _model.Cohorts && from >= 0; cohort++)
        {
            var hazard = rate[cohort] * (flow.Force == _model.One ? 1 : force[cohort]);
            _moves[cohort, from, from] += hazard;
            if (to >= 0)
            {
                _moves[cohort, to, from] -= hazard;
            }
        }
    }

    /// <summary>Makes the system <c>(V + discount) x = births</c> diagonal. It needs no pivoting, as V is diagonally dominant.</summary>
    private void Eliminate(int cohort, double discount)
    {
        var classes = _classes.Length;
        var columns = _system.GetLength(1);
        for (var row = 0; row < classes; row++)
        {
            for (var column = 0; column < columns; column++)
            {
                _system[row, column] = column < classes ? _moves[cohort, row, column] : _births[cohort, row, column - classes];
            }

            _system[row, row] += discount;
        }

        for (var pivot = 0; pivot < classes; pivot++)
        {
            for (var row = 0; row < classes; row++)
            {
                var factor = row == pivot ? 0 : _system[row, pivot] / _system[pivot, pivot];
                for (var column = pivot; column < columns && factor != 0; column++)
                {
                    _system[row, column] -= factor * _system[pivot, column];
                }
            }
        }
    }
}
