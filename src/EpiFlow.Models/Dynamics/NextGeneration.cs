using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using MathNet.Numerics.RootFinding;

namespace EpiFlow.Models.Dynamics;

/// <summary>
/// The reproduction number and growth rate at a moment of a mean path, with rates and susceptible people held as they are then
/// (Diekmann, Heesterbeek and Roberts 2010). The next-generation matrix is taken over the forces of infection, where it is smallest.
/// </summary>
internal sealed unsafe class NextGeneration
{
    private const int MostIterations = 500;

    private readonly MeanPath _path;
    private readonly CompiledModel _model;
    private readonly int[] _infected;
    private readonly double* _contacts;

    // By cohort: V, the rates of moving among the infected classes; the new infections in each from a unit of each force; and the
    // infectiousness of each in each force.
    private readonly double[,,] _moves;
    private readonly double[,,] _births;
    private readonly double[,,] _weights;

    /// <summary>By cohort, the infectiousness in one force that a unit of another causes in all.</summary>
    private readonly double[,,] _gains;
    private readonly double[,] _system;
    private readonly double[] _forces;
    private readonly double[] _next;
    private readonly double[] _even;

    public NextGeneration(MeanPath path)
    {
        (_path, _model) = (path, path.Model);
        var moves = _model.Flows.Where(flow => flow.Force == _model.One && flow.Driver == flow.From && flow.To is not null)
            .Select(flow => (From: flow.Driver, To: flow.To!.Value)).ToList();
        var afterInfection = Reach(_model.Flows.Where(flow => flow.Force != _model.One).Select(flow => flow.To!.Value), moves);
        var beforeInfecting = Reach(
            _model.Forces.SelectMany(force => force.Sources).Select(source => source.Class), [.. moves.Select(m => (m.To, m.From))]);
        _infected = [.. afterInfection.Intersect(beforeInfecting).Order()];
        var (cohorts, classes, forces) = (_model.Cohorts, _infected.Length, _model.Forces.Count);
        (_moves, _births, _weights) = (new double[cohorts, classes, classes], new double[cohorts, classes, forces],
            new double[cohorts, classes, forces]);
        (_gains, _system) = (new double[cohorts, forces, forces], new double[classes, classes + forces]);
        (_forces, _next) = (new double[forces * cohorts], new double[forces * cohorts]);
        _even = [.. _forces.Select(_ => 1.0 / _forces.Length)];
        _contacts = path.Rates.Arena.Allocate<double>(cohorts * _model.Width);
    }

    /// <summary>The two numbers at a stop; stop -1 is day 0. The growth rate is per day.</summary>
    public (double Reproduction, double Growth) At(int stop)
    {
        var (step, substeps) = stop < 0 ? (0, 0) : (_path.StepOf(stop), _path.Substeps);
        var slowest = Linearise(_path.Node(step, substeps), _path.Snapshot(step, substeps));
        _even.CopyTo(_forces, 0);
        var reproduction = Radius(1e-9);

        // An outbreak cannot fade faster than its slowest class empties.
        var (low, high) = reproduction >= 1 ? (1e-9, 1e3) : (1e-6 - slowest, 1e-9);
        var found = Brent.TryFindRoot(rate => (1 / Math.Max(Radius(rate), 1e-30)) - 1, low, high, 1e-6, 100, out var root);
        return (reproduction, found ? root : low);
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

    /// <summary>Returns the slowest rate of leaving an infected class.</summary>
    private double Linearise(int node, double* snapshot)
    {
        _path.Drift.Contacts(node, _contacts);
        Array.Clear(_moves);
        Array.Clear(_births);
        foreach (var flow in _model.Flows)
        {
            var (from, to, rate) = (Array.IndexOf(_infected, flow.From ?? -1), Array.IndexOf(_infected, flow.To ?? -1),
                _path.Rates[flow.Rate]);
            var force = _model.Forces.Select(other => other.Slot).ToList().IndexOf(flow.Force);
            for (var i = 0; i < _model.Cohorts; i++)
            {
                var value = rate.Values[(node * rate.Stride) + i];
                if (force >= 0 && to >= 0)
                {
                    _births[i, to, force] += value * snapshot[(flow.Driver * _model.Width) + i];
                }
                else if (force < 0 && from >= 0)
                {
                    _moves[i, from, from] += value;
                    _moves[i, Math.Max(to, 0), from] -= to >= 0 ? value : 0;
                }
            }
        }

        foreach (var (force, sources) in _model.Forces.Select(force => force.Sources).Index())
        {
            foreach (var (source, weight) in sources.Where(source => _infected.Contains(source.Class)))
            {
                var (values, place) = (_path.Rates[weight], Array.IndexOf(_infected, source));
                for (var i = 0; i < _model.Cohorts; i++)
                {
                    _weights[i, place, force] = values.Values[(node * values.Stride) + i];
                }
            }
        }

        return Enumerable.Range(0, _model.Cohorts * _infected.Length)
            .Select(k => _moves[k / _infected.Length, k % _infected.Length, k % _infected.Length]).DefaultIfEmpty().Min();
    }

    /// <summary>The largest eigenvalue of the next-generation matrix, with later infections discounted at a rate.</summary>
    private double Radius(double discount)
    {
        var (cohorts, forces, radius) = (_model.Cohorts, _model.Forces.Count, 0.0);
        for (var cohort = 0; cohort < cohorts; cohort++)
        {
            FindGains(cohort, discount);
        }

        // A strain that was the weakest at the last discount must not start from nothing.
        TensorPrimitives.Lerp<double>(_forces, _even, 0.05, _forces);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            Array.Clear(_next);
            for (var k = 0; k < _next.Length; k++)
            {
                var (force, cohort) = Math.DivRem(k, cohorts);
                var infectious = 0.0;
                for (var cause = 0; cause < forces; cause++)
                {
                    infectious += _gains[cohort, force, cause] * _forces[(cause * cohorts) + cohort];
                }

                var next = _next.AsSpan(force * cohorts, cohorts);
                TensorPrimitives.MultiplyAddEstimate(
                    new ReadOnlySpan<double>(_contacts + (cohort * _model.Width), cohorts), infectious, next, next);
            }

            radius = TensorPrimitives.Sum<double>(_next);
            if (!(radius > 0))
            {
                return 0;
            }

            // Keeping some of the old vector stops groups that infect only each other from swapping for ever.
            TensorPrimitives.Divide<double>(_next, radius, _next);
            var change = TensorPrimitives.Distance<double>(_next, _forces);
            TensorPrimitives.Lerp<double>(_forces, _next, 0.85, _forces);
            if (change < 1e-6)
            {
                break;
            }
        }

        return radius;
    }

    /// <summary>Solves <c>(V + discount) x = births</c> by elimination, which needs no pivoting as V is diagonally dominant.</summary>
    private void FindGains(int cohort, double discount)
    {
        var (classes, forces) = (_infected.Length, _model.Forces.Count);
        for (var row = 0; row < classes; row++)
        {
            for (var column = 0; column < classes + forces; column++)
            {
                _system[row, column] = column < classes
                    ? _moves[cohort, row, column] + (row == column ? discount : 0)
                    : _births[cohort, row, column - classes];
            }
        }

        for (var pivot = 0; pivot < classes; pivot++)
        {
            for (var row = 0; row < classes; row++)
            {
                var factor = row == pivot ? 0 : _system[row, pivot] / _system[pivot, pivot];
                for (var column = pivot; column < classes + forces && factor != 0; column++)
                {
                    _system[row, column] -= factor * _system[pivot, column];
                }
            }
        }

        for (var k = 0; k < forces * forces; k++)
        {
            var (force, cause, gain) = (k / forces, k % forces, 0.0);
            for (var row = 0; row < classes; row++)
            {
                gain += _weights[cohort, row, force] * _system[row, classes + cause] / _system[row, row];
            }

            _gains[cohort, force, cause] = gain;
        }
    }
}
