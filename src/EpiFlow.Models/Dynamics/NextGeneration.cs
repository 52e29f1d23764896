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
    private const int MaxIterations = 500;
    private const double Accuracy = 1e-6;
    private const double MaxGrowth = 1e3;

    // A class that nobody leaves makes the undiscounted system singular. With this discount it gives an eigenvalue above the next.
    private const double NoDiscount = 1e-9;
    private const double Unbounded = 1e5;

    private readonly MeanPath _path;
    private readonly CompiledModel _model;
    private readonly Transmission _transmission;
    private readonly InfectedClasses _infected;
    private readonly double* _contacts;
    private readonly double* _diseaseFree;

    // By cohort and then by force.
    private readonly double[] _infectiousness;
    private readonly double[] _forces;
    private readonly double[] _next;
    private readonly double[] _even;

    public NextGeneration(MeanPath path)
    {
        _path = path;
        _model = path.Model;
        _transmission = new Transmission(_model);
        _infected = new InfectedClasses(path.Rates, _transmission);
        var cohorts = _model.Cohorts;
        var forces = _transmission.Forces.Count;
        _contacts = path.Rates.Arena.Allocate<double>(cohorts * _model.Width);
        _diseaseFree = path.Rates.Arena.Allocate<double>(_model.SnapshotLength);
        _infectiousness = new double[forces * cohorts];
        _forces = new double[forces * cohorts];
        _next = new double[_forces.Length];
        _even = [.. Enumerable.Repeat(1.0 / _forces.Length, _forces.Length)];
    }

    /// <summary>
    /// The two numbers at a stop; stop -1 is day 0. The growth rate is per day. Both are NaN where they do not exist: nothing is
    /// passed on, or infectious people stay so for ever.
    /// </summary>
    public (double Reproduction, double Growth) At(int stop)
    {
        var slowest = Linearise(stop);
        _even.CopyTo(_forces, 0);
        var reproduction = Radius(NoDiscount);
        var growth = _forces.Length > 0 && reproduction < Unbounded ? GrowthRate(reproduction, slowest) : double.NaN;
        return (double.IsNaN(growth) ? double.NaN : reproduction, growth);
    }

    /// <summary>
    /// The reproduction number of the people who are being infected at a stop, wherever they are: <c>√(|K² x| / |x|)</c> for their
    /// number x by cohort. The largest eigenvalue of K is that of the fastest group, however few its cases, and the two differ where
    /// groups barely mix. Two generations are taken so that hosts and vectors, which infect only each other, count once each.
    /// </summary>
    public double OverallAt(int stop)
    {
        Linearise(stop);
        _infected.Solve(NoDiscount);
        for (var k = 0; k < _forces.Length; k++)
        {
            var (cohort, force) = Math.DivRem(k, _transmission.Forces.Count);
            _forces[k] = Math.Max(0, SnapshotAt(stop)[(_transmission.Forces[force].Slot * _model.Width) + cohort]);
        }

        var before = _infected.Incidence(_forces);
        for (var generation = 0; generation < 2; generation++)
        {
            Infect();
            _next.CopyTo(_forces, 0);
        }

        return Math.Sqrt(_infected.Incidence(_forces) / before);
    }

    /// <summary>The basic reproduction number: at day 0's rates, with everyone in one class. NaN where it does not exist.</summary>
    public double Basic(int susceptibleClass)
    {
        var state = new Span<double>(_diseaseFree, _model.SnapshotLength);
        new ReadOnlySpan<double>(SnapshotAt(-1), state.Length).CopyTo(state);
        state[..(_model.Classes * _model.Width)].Clear();
        foreach (var (index, cohort) in _model.Definition.Cohorts.Index())
        {
            state[(susceptibleClass * _model.Width) + index] = cohort.Population;
        }

        // Completing a snapshot also works out the rates that read it, so the path's own is completed again afterwards.
        _path.Drift.Complete(0, _diseaseFree);
        _path.Drift.Contacts(0, _contacts);
        _infected.Linearise(0, _diseaseFree);
        _path.Drift.Complete(0, SnapshotAt(-1));
        _even.CopyTo(_forces, 0);
        return Radius(NoDiscount) is < Unbounded and var reproduction ? reproduction : double.NaN;
    }

    private double* SnapshotAt(int stop) => stop < 0 ? _path.Snapshot(0, 0) : _path.Snapshot(_path.StepOf(stop), _path.Substeps);

    /// <summary>Takes the rates at a stop, and returns the slowest rate of leaving an infected class.</summary>
    private double Linearise(int stop)
    {
        var node = stop < 0 ? 0 : _path.NodeOf(stop);
        _path.Drift.Contacts(node, _contacts);
        return _infected.Linearise(node, SnapshotAt(stop));
    }

    /// <summary>The root of the Euler-Lotka equation: the discount at which the eigenvalue is 1. NaN if none is found.</summary>
    private double GrowthRate(double reproduction, double slowest)
    {
        var low = reproduction >= 1 ? NoDiscount : Accuracy - slowest;
        var high = reproduction >= 1 ? MaxGrowth : NoDiscount;
        if (Brent.TryFindRoot(Excess, low, high, Accuracy, 100, out var root))
        {
            return root;
        }

        // An outbreak cannot fade faster than its slowest class empties, however little is passed on.
        if (reproduction < 1 && Excess(low) >= 0)
        {
            return -slowest;
        }

        // At a reproduction number of 1 the power method's own error can hide the change of sign.
        return Math.Abs(reproduction - 1) < 100 * Accuracy ? 0 : double.NaN;

        double Excess(double rate) => (1 / Math.Max(Radius(rate), 1e-30)) - 1;
    }

    /// <summary>The largest eigenvalue of the next-generation matrix, with later infections discounted at a rate.</summary>
    private double Radius(double discount)
    {
        var radius = 0.0;
        _infected.Solve(discount);

        // A strain that was the weakest at the last discount must not start from nothing.
        TensorPrimitives.Lerp<double>(_forces, _even, 0.05, _forces);
        for (var iteration = 0; iteration < MaxIterations; iteration++)
        {
            Infect();
            radius = TensorPrimitives.Sum<double>(_next);
            if (!(radius > 0))
            {
                return 0;
            }

            // Keeping some of the old vector stops groups that infect only each other from swapping for ever.
            TensorPrimitives.Divide<double>(_next, radius, _next);
            var change = TensorPrimitives.Distance<double>(_next, _forces);
            TensorPrimitives.Lerp<double>(_forces, _next, 0.85, _forces);
            if (change < Accuracy)
            {
                break;
            }
        }

        return radius;
    }

    /// <summary>Sets the next generation's forces from this one's.</summary>
    private void Infect()
    {
        var cohorts = _model.Cohorts;
        var forces = _transmission.Forces.Count;
        _infected.Infectiousness(_forces, _infectiousness);
        Array.Clear(_next);
        for (var k = 0; k < _next.Length; k++)
        {
            var (source, force) = Math.DivRem(k, forces);
            var contacts = _contacts + (source * _model.Width);
            for (var cohort = 0; cohort < cohorts; cohort++)
            {
                _next[(cohort * forces) + force] += contacts[cohort] * _infectiousness[k];
            }
        }
    }
}
