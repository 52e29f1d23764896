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

    private readonly MeanPath _path;
    private readonly CompiledModel _model;
    private readonly InfectedClasses _infected;
    private readonly double* _contacts;
    private readonly double[,,] _gains;
    private readonly double[] _forces;
    private readonly double[] _next;
    private readonly double[] _even;

    public NextGeneration(MeanPath path)
    {
        (_path, _model, _infected) = (path, path.Model, new(path.Rates));
        var (cohorts, forces) = (_model.Cohorts, _model.Forces.Count);
        _contacts = path.Rates.Arena.Allocate<double>(cohorts * _model.Width);
        _gains = new double[cohorts, forces, forces];
        _forces = new double[forces * cohorts];
        _next = new double[_forces.Length];
        _even = [.. Enumerable.Repeat(1.0 / _forces.Length, _forces.Length)];
    }

    /// <summary>The two numbers at a stop; stop -1 is day 0. The growth rate is per day.</summary>
    public (double Reproduction, double Growth) At(int stop)
    {
        var (step, substeps) = stop < 0 ? (0, 0) : (_path.StepOf(stop), _path.Substeps);
        _path.Drift.Contacts(_path.Node(step, substeps), _contacts);
        var slowest = _infected.Linearise(_path.Node(step, substeps), _path.Snapshot(step, substeps));
        _even.CopyTo(_forces, 0);
        var reproduction = Radius(1e-9);

        // An outbreak cannot fade faster than its slowest class empties.
        var (low, high) = reproduction >= 1 ? (1e-9, 1e3) : (1e-6 - slowest, 1e-9);
        var found = Brent.TryFindRoot(rate => (1 / Math.Max(Radius(rate), 1e-30)) - 1, low, high, 1e-6, 100, out var root);
        return (reproduction, found ? root : low);
    }

    /// <summary>The largest eigenvalue of the next-generation matrix, with later infections discounted at a rate.</summary>
    private double Radius(double discount)
    {
        var radius = 0.0;
        _infected.FindGains(discount, _gains);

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
            if (change < 1e-6)
            {
                break;
            }
        }

        return radius;
    }

    /// <summary>Sets the next generation's forces from this one's.</summary>
    private void Infect()
    {
        var (cohorts, forces) = (_model.Cohorts, _model.Forces.Count);
        Array.Clear(_next);
        for (var k = 0; k < _next.Length; k++)
        {
            var (force, cohort) = Math.DivRem(k, cohorts);
            var infectious = 0.0;
            for (var cause = 0; cause < forces; cause++)
            {
                infectious += _gains[cohort, force, cause] * _forces[(cause * cohorts) + cohort];
            }

            var contacts = new ReadOnlySpan<double>(_contacts + (cohort * _model.Width), cohorts);
            var next = _next.AsSpan(force * cohorts, cohorts);
            TensorPrimitives.MultiplyAddEstimate(contacts, infectious, next, next);
        }
    }
}
