using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The passage of people from infection to infecting others, at a moment of a mean path: the linear system <c>dx/dt = B f - V x</c>,
/// where x is the infected people and f the forces of infection. Each cohort is a small system of its own, unless infected people
/// change cohort. It serves one thread.
/// </summary>
internal sealed unsafe class InfectedClasses
{
    private readonly Rates _rates;
    private readonly CompiledModel _model;
    private readonly Transmission _transmission;
    private readonly Flow[] _exits;
    private readonly int[] _classes;
    private readonly int[] _forceSlots;

    // The cohorts are solved in blocks of one, or in one block of all. A row is a cohort's class, and holds its part of V and then of B.
    private readonly int _blockCohorts;
    private readonly int _blockRows;
    private readonly double[][] _rows;
    private readonly double[][] _solved;

    // By row: the infectiousness in each force, and the rate of leaving the class for another.
    private readonly double[,] _weights;
    private readonly double[] _leaving;

    public InfectedClasses(Rates rates, Transmission transmission)
    {
        _rates = rates;
        _model = rates.Model;
        _transmission = transmission;
        _classes = transmission.InfectedClasses;
        _exits = [.. _model.Flows.Except(transmission.Flows).Where(flow => IndexOfSlot(flow.From) >= 0)];
        _forceSlots = [.. transmission.Forces.Select(force => force.Slot)];
        _blockCohorts = Array.Exists(_exits, flow => flow.Shift != 0) ? _model.Cohorts : 1;
        _blockRows = _blockCohorts * _classes.Length;
        var rows = _model.Cohorts * _classes.Length;
        _rows = [.. Enumerable.Range(0, rows).Select(_ => new double[_blockRows + (_blockCohorts * _forceSlots.Length)])];
        _solved = Array.ConvertAll(_rows, row => new double[row.Length]);
        _weights = new double[rows, _forceSlots.Length];
        _leaving = new double[rows];
    }

    /// <summary>Takes the rates at a node, and returns the slowest rate of leaving one of the classes.</summary>
    public double Linearise(int node, double* snapshot)
    {
        Array.ForEach(_rows, Array.Clear);
        Array.Clear(_leaving);
        foreach (var flow in _transmission.Flows)
        {
            AddInfections(flow, _rates[flow.Rate].At(node), snapshot + (flow.Driver * _model.Width));
        }

        foreach (var flow in _exits)
        {
            AddExits(flow, _rates[flow.Rate].At(node), snapshot + (flow.Force * _model.Width));
        }

        foreach (var (index, force) in _transmission.Forces.Index())
        {
            foreach (var (source, weight) in force.Sources.Where(source => IndexOfSlot(source.Class) >= 0))
            {
                for (var cohort = 0; cohort < _model.Cohorts; cohort++)
                {
                    _weights[Row(cohort, source), index] = _rates[weight].At(node)[cohort];
                }
            }
        }

        return _leaving.DefaultIfEmpty().Min();
    }

    /// <summary>
    /// Solves <c>(V + discount) x = B</c> for the person-days that a unit of each force causes, with later days discounted at a rate.
    /// Gauss-Jordan elimination needs no pivoting, as V is diagonally dominant.
    /// </summary>
    public void Solve(double discount)
    {
        for (var row = 0; row < _rows.Length; row++)
        {
            _rows[row].CopyTo(_solved[row], 0);
            _solved[row][row % _blockRows] += discount;
        }

        for (var pivot = 0; pivot < _rows.Length; pivot++)
        {
            var column = pivot % _blockRows;
            TensorPrimitives.Divide(_solved[pivot], _solved[pivot][column], _solved[pivot]);
            for (var row = pivot - column; row < pivot - column + _blockRows; row++)
            {
                if (row != pivot && _solved[row][column] != 0)
                {
                    TensorPrimitives.MultiplyAdd(_solved[pivot], -_solved[row][column], _solved[row], _solved[row]);
                }
            }
        }
    }

    /// <summary>
    /// The infectiousness that some forces cause in all, under the last discount. Both are laid out by cohort and then by force.
    /// </summary>
    public void Infectiousness(ReadOnlySpan<double> forces, Span<double> infectiousness)
    {
        infectiousness.Clear();
        for (int cohort = 0, row = 0; cohort < _model.Cohorts; cohort++)
        {
            var onBlock = OnBlock(cohort, forces);
            for (var place = 0; place < _classes.Length; place++, row++)
            {
                var personDays = Caused(_solved[row], onBlock);
                for (var force = 0; force < _forceSlots.Length; force++)
                {
                    infectiousness[(cohort * _forceSlots.Length) + force] += _weights[row, force] * personDays;
                }
            }
        }
    }

    /// <summary>The new infections a day under some forces.</summary>
    public double Incidence(double[] forces) => _rows.Select((row, index) => Caused(row, OnBlock(index / _classes.Length, forces))).Sum();

    private ReadOnlySpan<double> OnBlock(int cohort, ReadOnlySpan<double> forces) =>
        _blockCohorts == 1 ? forces.Slice(cohort * _forceSlots.Length, _forceSlots.Length) : forces;

    /// <summary>A row's right-hand side times the forces on its block.</summary>
    private double Caused(double[] row, ReadOnlySpan<double> forces)
    {
        var sum = 0.0;
        for (var k = 0; k < forces.Length; k++)
        {
            sum += row[_blockRows + k] * forces[k];
        }

        return sum;
    }

    private int IndexOfSlot(int? slot) => Array.IndexOf(_classes, slot ?? -1);

    private int Row(int cohort, int? slot) => (cohort * _classes.Length) + IndexOfSlot(slot);

    private void AddInfections(Flow flow, double* rate, double* susceptible)
    {
        var force = Array.IndexOf(_forceSlots, flow.Force);
        for (var cohort = 0; cohort < _model.Cohorts && IndexOfSlot(flow.To) >= 0; cohort++)
        {
            var column = _blockRows + (cohort % _blockCohorts * _forceSlots.Length) + force;
            _rows[Row(cohort, flow.To)][column] += rate[cohort] * susceptible[cohort];
        }
    }

    private void AddExits(Flow flow, double* rate, double* force)
    {
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            var from = Row(cohort, flow.From);
            var hazard = rate[cohort] * (flow.Force == _model.One ? 1 : force[cohort]);
            _rows[from][from % _blockRows] += hazard;
            _leaving[from] += flow.To == flow.From ? 0 : hazard;
            if (IndexOfSlot(flow.To) >= 0)
            {
                _rows[Row(flow.CohortChanged(cohort, sign: 1, _model.Cohorts), flow.To)][from % _blockRows] -= hazard;
            }
        }
    }
}
