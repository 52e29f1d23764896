using System.Numerics.Tensors;

namespace EpiFlow.Models.Dynamics;

/// <summary>The discrete adjoint of a reversible <see cref="MeanPath"/>: the gradient of a function of the path's states.</summary>
internal sealed unsafe class MeanPathAdjoint(MeanPath path)
{
    private readonly int _length = path.Model.StateLength;
    private readonly double* _bySteps = path.Rates.Arena.Allocate<double>((long)path.Grid.Capacity * path.Model.StateLength);
    private readonly bool[] _isRead = new bool[path.Grid.Capacity];
    private readonly double* _byState = path.Rates.Arena.Allocate<double>(path.Model.SnapshotLength);
    private readonly double* _bySlope = path.Rates.Arena.Allocate<double>(path.Model.SnapshotLength);
    private readonly double* _byStages = path.Rates.Arena.Allocate<double>(4 * path.Model.SnapshotLength);

    /// <summary>Forgets the last function. Call it after solving the path.</summary>
    public void Clear()
    {
        Array.Clear(_isRead);
        path.Rates.ClearAdjoints();
    }

    /// <summary>Where to add the function's derivatives by the state at a stop.</summary>
    public Span<double> ByStateAt(int stop) => ByStateAfter(path.StepOf(stop));

    /// <summary>The same at the end of any step.</summary>
    public Span<double> ByStateAfter(int step)
    {
        var derivatives = new Span<double>(_bySteps + ((long)step * _length), _length);
        if (!_isRead[step])
        {
            derivatives.Clear();
            _isRead[step] = true;
        }

        return derivatives;
    }

    /// <summary>Finds the function's derivatives by the parameters.</summary>
    public void Reverse(Span<double> gradient)
    {
        new Span<double>(_byState, _length).Clear();
        for (var step = path.Grid.Count - 1; step >= 0; step--)
        {
            var (_, _, stop, breakpoint) = path.Grid[step];
            path.Reset(stop, _byState);
            if (_isRead[step])
            {
                path.Drift.Mix(_byState, 1, _byState, 1, _bySteps + ((long)step * _length));
            }

            if (breakpoint >= 0)
            {
                // A jump in f on day d gives ∂/∂d = adjoint · (f(d⁻) - f(d⁺)).
                path.Rates.AddBreakpointAdjoint(breakpoint, WeightedSlope(step, path.Substeps) - WeightedSlope(step + 1, 0));
            }

            for (var substep = path.Substeps - 1; substep >= 0; substep--)
            {
                Retreat(step, substep);
            }
        }

        path.Initial.Reverse(_byState);
        path.Rates.Reverse(gradient);
    }

    private double WeightedSlope(int step, int substeps)
    {
        path.Drift.Slope(path.Node(step, substeps), path.Snapshot(step, substeps), _bySlope);
        return TensorPrimitives.Dot(new ReadOnlySpan<double>(_byState, _length), new ReadOnlySpan<double>(_bySlope, _length));
    }

    private void Retreat(int step, int substep)
    {
        var drift = path.Drift;
        var next = path.Model.SnapshotLength;
        var node = path.Node(step, substep);
        var h = path.Grid[step].Length / path.Substeps;
        double* first = _byStages, second = first + next, third = second + next, fourth = third + next;
        drift.Mix(_bySlope, h / 6, _byState, 0, _byState);
        drift.Adjoint(node + 2, path.Stage(step, substep, 3), _bySlope, fourth, toRates: true);
        drift.Mix(_bySlope, h / 3, _byState, h, fourth);
        drift.Adjoint(node + 1, path.Stage(step, substep, 2), _bySlope, third, toRates: true);
        drift.Mix(_bySlope, h / 3, _byState, h / 2, third);
        drift.Adjoint(node + 1, path.Stage(step, substep, 1), _bySlope, second, toRates: true);
        drift.Mix(_bySlope, h / 6, _byState, h / 2, second);
        drift.Adjoint(node, path.Snapshot(step, substep), _bySlope, first, toRates: true);
        for (var byStage = first; byStage <= fourth; byStage += next)
        {
            drift.Mix(_byState, 1, _byState, 1, byStage);
        }
    }
}
