using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Covariances;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Expressions;
using EpiFlow.Models.Likelihood;
using EpiFlow.Models.Measuring;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Models.Simulation;

/// <summary>
/// Draws whole paths of the state through the window, given the data, by the simulation smoother of Durbin and Koopman (2002):
/// <c>x = x⁺ + E[x | y - y⁺]</c>, where the path x⁺ and its data y⁺ are drawn without conditioning. Where the filter restarts, it
/// smooths the model as the filter linearised it. It serves one thread.
/// </summary>
internal sealed unsafe class ConditionalPaths
{
    private readonly KalmanFilter _filter;
    private readonly Propagator _propagator;
    private readonly (Flow Flow, Operand Variance, Operand Shared, (int Slot, int Sign)[] Changes)[] _flows;
    private readonly double* _vector;
    private readonly double[] _states;
    private readonly double[] _innovations;
    private readonly double[] _normals;

    /// <param name="lastDay">The day to which the mean path runs: the window's end or later.</param>
    public ConditionalPaths(CompiledModel model, Resolution resolution, double lastDay)
    {
        // Noise enters at the middle of each step, so each half needs a middle of its own.
        var quartered = new Resolution(resolution.Step, Substeps: (resolution.Substeps + 3) / 4 * 4);
        _filter = Likelihoods.CreateFilter(model, quartered, smoothUntil: lastDay);
        _propagator = new(Path);
        _flows = [.. model.Flows.Select(flow =>
            (flow, Path.Rates[flow.VarianceRate], Path.Rates[flow.SharedRate ?? flow.Rate], flow.Changes.ToArray()))];
        _vector = Path.Rates.Arena.Allocate<double>(model.SnapshotLength);
        _states = new double[(WindowStops + 1) * model.StateLength];
        _innovations = new double[_filter.Measurements.Count];
        _normals = new double[model.Cohorts];
    }

    public MeanPath Path => _filter.Path;

    public Measurements Measurements => _filter.Measurements;

    /// <summary>How many of the path's stops lie in the window.</summary>
    public int WindowStops => _filter.WindowStops;

    /// <inheritdoc cref="ILikelihood.FollowsData"/>
    public bool FollowsData => _filter.FollowsData;

    private Span<double> Vector => new(_vector, Path.Model.StateLength);

    /// <summary>Solves the mean path and the filter, and returns the reason if the parameters are impossible.</summary>
    public Fault? Prepare(ReadOnlySpan<double> parameters) => double.IsFinite(_filter.LogLikelihood(parameters)) ? null : _filter.Explain();

    /// <summary>
    /// The drawn state at a stop, before its counters are reset; stop -1 is day 0. Being Gaussian, a small compartment may be negative.
    /// </summary>
    public Span<double> StateAt(int stop) => _states.AsSpan((stop + 1) * Path.Model.StateLength, Path.Model.StateLength);

    public void Draw(RandomStream random)
    {
        using var lease = Path.Rates.Arena.Lease();
        DrawUnconditioned(random);
        foreach (var batch in Measurements.Batches)
        {
            var common = Math.Sqrt(batch.SharedVariance) * random.Normal();
            for (var row = 0; row < batch.Rows.Length; row++)
            {
                var error = (common * batch.Means[row]) + (Math.Sqrt(Math.Max(batch.Variances[row], 0)) * random.Normal());
                var datum = _filter.FollowsData ? batch.Means[row] : Measurements.Data[batch.First + row];
                _innovations[batch.First + row] = datum - Measurements.Apply(batch.Cells[row], StateAt(batch.Stop)) - error;
            }
        }

        _filter.Whiten(_innovations);
        if (_filter is RestartingKalmanFilter restarting)
        {
            // The data's own innovations were whitened as the filter ran, and their effect is already in its restarts.
            TensorPrimitives.Add<double>(_innovations, restarting.Residuals, _innovations);
            AddSmoothedMean();
            MoveToRestarts(restarting);
        }
        else
        {
            AddSmoothedMean();
        }
    }

    /// <summary>Makes the deviations drawn so far into deviations from the filtered means, and keeps every class positive.</summary>
    private void MoveToRestarts(RestartingKalmanFilter filter)
    {
        for (var stop = -1; stop < WindowStops; stop++)
        {
            TensorPrimitives.Subtract(StateAt(stop), Path.StateAt(stop), Vector);
            if (stop >= 0)
            {
                TensorPrimitives.Multiply(Vector, filter.ScalesAt(stop), Vector);
            }

            Positivity.Move(Path.Model, stop < 0 ? Path.StateAt(stop) : filter.RestartAt(stop), Vector, StateAt(stop));
        }
    }

    private void DrawUnconditioned(RandomStream random)
    {
        Path.Uncertainty.Draw(Path.StateAt(-1), random, Vector);
        TensorPrimitives.Add(Path.StateAt(-1), Vector, StateAt(-1));
        var middle = Path.Substeps / 2;
        var end = Path.Substeps;
        for (int stop = 0, step = 0; stop < WindowStops; stop++)
        {
            for (; step <= Path.StepOf(stop); step++)
            {
                // Simpson's weights give the covariance the same order of accuracy as the filter's.
                var h = Path.Grid[step].Length;
                AddNoise(step, 0, h / 6, random);
                _propagator.Carry(_vector, step, 0, middle);
                AddNoise(step, middle, 2 * h / 3, random);
                _propagator.Carry(_vector, step, middle, end);
                AddNoise(step, end, h / 6, random);
            }

            TensorPrimitives.Add(Path.StateAt(stop), Vector, StateAt(stop));
            _filter.Leave(stop, _vector);
        }
    }

    private void AddNoise(int step, int substeps, double days, RandomStream random)
    {
        var width = Path.Model.Width;
        var node = Path.Node(step, substeps);
        var snapshot = Path.Snapshot(step, substeps);
        foreach (var (flow, variance, shared, changes) in _flows)
        {
            var common = flow.SharedRate is null ? 0 : Math.Sqrt(days) * random.Normal();
            random.Normals(_normals);
            for (var i = 0; i < _normals.Length; i++)
            {
                var exposed = snapshot[(flow.Driver * width) + i] * snapshot[(flow.Force * width) + i];
                var noise = (Math.Sqrt(Math.Max(days * variance.At(node)[i] * exposed, 0)) * _normals[i])
                    + (common * shared.At(node)[i] * exposed);
                foreach (var (slot, sign) in changes)
                {
                    _vector[(slot * width) + flow.CohortChanged(i, sign, _normals.Length)] += sign * noise;
                }
            }
        }
    }

    /// <summary>The Bryson-Frazier smoother: the smoothed mean is the filtered one plus Σ r, with r carried backwards.</summary>
    private void AddSmoothedMean()
    {
        Vector.Clear();
        var index = Measurements.Batches.Length - 1;
        for (var stop = WindowStops - 1; stop >= 0; stop--)
        {
            _filter.Leave(stop, _vector);
            TensorPrimitives.Add(StateAt(stop), _filter.Filtered(stop), StateAt(stop));
            _filter.Covariance.AddProduct(stop, Vector, StateAt(stop));
            for (; index >= 0 && Measurements.Batches[index].Stop == stop; index--)
            {
                Gather(Measurements.Batches[index], _filter.Gains[index]);
            }

            for (var step = Path.StepOf(stop); step > (stop > 0 ? Path.StepOf(stop - 1) : -1); step--)
            {
                _propagator.Carry(_vector, step, Path.Substeps, 0);
            }
        }

        for (var k = 0; k < Path.Uncertainty.Count; k++)
        {
            var factor = Path.Uncertainty.Factor(k, Path.StateAt(-1));
            TensorPrimitives.MultiplyAdd(factor, TensorPrimitives.Dot(factor, Vector), StateAt(-1), StateAt(-1));
        }
    }

    /// <summary><c>r ← r + Fᵀ L⁻ᵀ (z - U r)</c>, in the symbols of <see cref="Gain"/>.</summary>
    private void Gather(Batch batch, Gain gain)
    {
        var byRow = _normals.AsSpan(0, batch.Rows.Length);
        byRow.Clear();
        for (var row = 0; row < byRow.Length; row++)
        {
            var unexplained = _innovations[batch.First + row] - TensorPrimitives.Dot<double>(gain.Shift(row), Vector);
            TensorPrimitives.MultiplyAdd(gain.Inverse(row), unexplained, byRow[..(row + 1)], byRow[..(row + 1)]);
        }

        for (var row = 0; row < byRow.Length; row++)
        {
            Measurements.AddRow(batch.Cells[row], byRow[row], Vector);
        }
    }
}
