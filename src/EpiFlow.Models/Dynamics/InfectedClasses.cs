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
    private readonly int[] _classes;
    private readonly int[] _forceSlots;

    // By cohort: V, the rates of moving among the classes; the new infections in each from a unit of each force; and the
    // infectiousness of each in each force.
    private readonly double[,,] _moves;
    private readonly double[,,] _births;
    private readonly double[,,] _weights;
    private readonly double[,] _system;

    public InfectedClasses(Rates rates)
    {
        (_rates, _model) = (rates, rates.Model);
        _classes = Between(_model);
        _forceSlots = [.. _model.Forces.Select(force => force.Slot)];
        var (cohorts, classes, forces) = (_model.Cohorts, _classes.Length, _forceSlots.Length);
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
        foreach (var flow in _model.Flows)
        {
            AddFlow(flow, _rates[flow.Rate].At(node), snapshot + (flow.Driver * _model.Width));
        }

        foreach (var (index, force) in _model.Forces.Index())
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
        var (classes, forces) = (_classes.Length, _forceSlots.Length);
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

    /// <summary>The classes that can be reached after an infection, and from which an infectious one can be.</summary>
    private static int[] Between(CompiledModel model)
    {
        var moves = model.Flows
            .Where(flow => flow.Force == model.One && flow.Driver == flow.From && flow.To is not null)
            .Select(flow => (From: flow.Driver, To: flow.To!.Value))
            .ToList();
        var entered = model.Flows.Where(flow => flow.Force != model.One).Select(flow => flow.To!.Value);
        var infectious = model.Forces.SelectMany(force => force.Sources).Select(source => source.Class);
        return [.. Reach(entered, moves).Intersect(Reach(infectious, moves.ConvertAll(move => (move.To, move.From)))).Order()];
    }

    private static HashSet<int> Reach(IEnumerable<int> start, List<(int From, int To)> moves)
    {
        var reached = start.ToHashSet();
        for (var before = -1; before < reached.Count;)
        {
            before = reached.Count;
            reached.UnionWith([.. moves.Where(move => reached.Contains(move.From)).Select(move => move.To)]);
        }

        return reached;
    }

    private int IndexOfSlot(int? slot) => Array.IndexOf(_classes, slot ?? -1);

    private void AddFlow(Flow flow, double* rate, double* driver)
    {
        var (from, to, force) = (IndexOfSlot(flow.From), IndexOfSlot(flow.To), Array.IndexOf(_forceSlots, flow.Force));
        for (var cohort = 0; cohort < _model.Cohorts; cohort++)
        {
            if (force >= 0 && to >= 0)
            {
                _births[cohort, to, force] += rate[cohort] * driver[cohort];
            }
            else if (force < 0 && from >= 0)
            {
                _moves[cohort, from, from] += rate[cohort];
                if (to >= 0)
                {
                    _moves[cohort, to, from] -= rate[cohort];
                }
            }
        }
    }

    /// <summary>Makes the system <c>(V + discount) x = births</c> diagonal. It needs no pivoting, as V is diagonally dominant.</summary>
    private void Eliminate(int cohort, double discount)
    {
        var (classes, columns) = (_classes.Length, _system.GetLength(1));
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
