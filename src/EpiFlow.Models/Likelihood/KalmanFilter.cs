using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Covariances;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Kernels;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Likelihood;

/// <summary>
/// The Gaussian likelihood of Li et al. (2021), without forming the data's covariance G. The state's covariance and deviation are
/// integrated along the unconditioned mean path and conditioned on each batch in turn, which applies the Cholesky factor of G in
/// time linear in the periods. It serves one thread and allocates nothing once built.
/// </summary>
internal unsafe class KalmanFilter : ILikelihood
{
    private static readonly Fault Singular = new("", "an observation has no variance of its own.");

    private readonly bool _forSmoothing;
    private readonly Propagator _propagator;
    private readonly double* _deviation;
    private readonly double[] _innovations;
    private readonly double[] _filtered;
    private Fault? _fault;
    private int _singularDatum;

    /// <param name="smoothUntil">
    /// If given, the mean path runs to this day, every class is tracked, and the filter keeps its state at each stop in the window.
    /// </param>
    /// <param name="width">The registers to use; by default the best for the model and the processor.</param>
    public KalmanFilter(CompiledModel model, Resolution resolution, double? smoothUntil = null, VectorWidth? width = null)
    {
        _forSmoothing = smoothUntil is not null;
        var options = new MeanPathOptions(smoothUntil ?? model.WindowEnd, resolution.Step, resolution.Substeps) { Width = width };
        Path = new MeanPath(model, options);
        Measurements = new(Path);
        Covariance = Covariance.Create(Path, resolution.SinglePrecision, _forSmoothing, width);
        Gains = [.. Measurements.Batches.Select(batch => new Gain(batch.Rows.Length, model.StateLength))];
        WindowStops = Path.Stops.Count(stop => stop.Day <= model.WindowEnd + Timeline.Tolerance);
        Residuals = new double[Measurements.Count];
        LogScales = new double[Measurements.Count];
        _propagator = new(Path);
        _deviation = Path.Rates.Arena.Allocate<double>(model.SnapshotLength);
        _innovations = new double[model.Cohorts];
        _filtered = new double[_forSmoothing ? WindowStops * model.StateLength : 0];
    }

    public MeanPath Path { get; }

    public Measurements Measurements { get; }

    public Covariance Covariance { get; }

    /// <summary>One for each batch.</summary>
    public Gain[] Gains { get; }

    public int WindowStops { get; }

    public double[] Residuals { get; }

    public double[] LogScales { get; }

    public double Misfit => TensorPrimitives.SumOfSquares<double>(Residuals) / Math.Max(1, Residuals.Length);

    public bool MayBeUnstable => _fault is null || ReferenceEquals(_fault, Singular) || ReferenceEquals(_fault, MeanPath.Unbounded);

    public virtual bool FollowsData => false;

    /// <summary>The filtered mean less the path.</summary>
    protected Span<double> Deviation => new(_deviation, Path.Model.StateLength);

    public double LogLikelihood(ReadOnlySpan<double> parameters)
    {
        using var lease = Path.Rates.Arena.Lease();
        _fault = Filter(parameters);
        if (_fault is not null)
        {
            return double.NegativeInfinity;
        }

        var value = (-0.5 * Residuals.Length * (Misfit + Math.Log(2 * Math.PI))) - TensorPrimitives.Sum<double>(LogScales);
        return double.IsNaN(value) ? double.NegativeInfinity : value;
    }

    public Fault Explain()
    {
        if (!ReferenceEquals(_fault, Singular))
        {
            return _fault ?? new("", "the likelihood is not a number. Check the rates' units, which are per day.");
        }

        var (series, row, day) = Measurements.Labels().ElementAt(_singularDatum);
        return new(
            Path.Model.Filters.First(filter => filter.Series.Name == series).Series.Position,
            FormattableString.Invariant($"the observation of '{series}' for '{row}' on day {day} is singular: ")
            + "the model leaves it no chance variation, because nobody can reach it or other observations fix it. Leave it out, "
            + "or change the model.");
    }

    public virtual double[] Variances()
    {
        var variances = new double[Measurements.Count];
        var column = new double[Measurements.Count];
        for (var k = 0; k < column.Length; k++)
        {
            Array.Clear(column);
            column[k] = 1;
            Colour(column);
            TensorPrimitives.MultiplyAdd<double>(column, column, variances, variances);
        }

        return variances;
    }

    public double[] Predictions() =>
    [
        .. from pair in Measurements.Batches.Zip(Gains)
           from row in Enumerable.Range(0, pair.First.Rows.Length)
           let innovation = TensorPrimitives.Dot<double>(pair.Second.Lower(row), Residuals.AsSpan(pair.First.First, row + 1))
           select Measurements.Data[pair.First.First + row] - innovation,
    ];

    public void Whiten(Span<double> data) => Sweep(data, whiten: true);

    public void Colour(Span<double> noise) => Sweep(noise, whiten: false);

    /// <summary>When smoothing, the state's deviation at a stop given the data up to it, as last whitened.</summary>
    public Span<double> Filtered(int stop) => _filtered.AsSpan(stop * Path.Model.StateLength, Path.Model.StateLength);

    /// <summary>Applies to a deviation, or to its adjoint, the diagonal map that takes it from a stop into the next period.</summary>
    public virtual void Leave(int stop, double* deviation) => Path.Reset(stop, deviation);

    /// <summary>Finds the gains, the residuals and their scales, or returns the reason why the parameters are impossible.</summary>
    protected virtual Fault? Filter(ReadOnlySpan<double> parameters)
    {
        if (Path.Solve(parameters) is { } impossible)
        {
            return impossible;
        }

        Measurements.Update();
        Covariance.Clear();
        for (int stop = 0, index = 0; stop < WindowStops; stop++)
        {
            AdvanceCovariance(stop);
            for (; index < Measurements.Batches.Length && Measurements.Batches[index].Stop == stop; index++)
            {
                if (Condition(index) is { } fault)
                {
                    return fault;
                }
            }

            CloseStop(stop);
        }

        TensorPrimitives.Subtract<double>(Measurements.Data, Measurements.Means, Residuals);
        Whiten(Residuals);
        return null;
    }

    /// <summary>Integrates the covariance to a stop from the one before.</summary>
    protected void AdvanceCovariance(int stop)
    {
        for (var step = stop == 0 ? 0 : Path.StepOf(stop - 1) + 1; step <= Path.StepOf(stop); step++)
        {
            Covariance.Advance(step);
        }
    }

    /// <summary>Conditions the covariance on the batch with some index, and finds its gain and its scales.</summary>
    protected Fault? Condition(int index)
    {
        var batch = Measurements.Batches[index];
        if (Covariance.Condition(batch, Gains[index]) is >= 0 and var row)
        {
            _singularDatum = batch.First + row;
            return Singular;
        }

        for (var k = 0; k < batch.Rows.Length; k++)
        {
            LogScales[batch.First + k] = Math.Log(Gains[index].Lower(k)[k]);
        }

        return null;
    }

    /// <summary>Keeps the covariance at a stop for the smoother, and resets the counters in it.</summary>
    protected void CloseStop(int stop)
    {
        if (_forSmoothing)
        {
            Covariance.Save(stop);
        }

        foreach (var counter in Path.Stops[stop].Resets)
        {
            Covariance.Reset(counter);
        }
    }

    /// <summary>Whitens or colours a batch's values in place, and moves the deviation by its gain.</summary>
    protected void Absorb(Batch batch, Gain gain, Span<double> values, bool whiten)
    {
        var given = _innovations.AsSpan(0, values.Length);
        for (var k = 0; k < values.Length; k++)
        {
            var predicted = Measurements.Apply(batch.Cells[k], Deviation);
            given[k] = whiten ? values[k] - predicted : values[k];
            values[k] = whiten ? TensorPrimitives.Dot<double>(gain.Inverse(k), given[..(k + 1)])
                : predicted + TensorPrimitives.Dot<double>(gain.Lower(k), given[..(k + 1)]);
        }

        for (var k = 0; k < values.Length; k++)
        {
            TensorPrimitives.MultiplyAddEstimate(gain.Shift(k), whiten ? values[k] : given[k], Deviation, Deviation);
        }
    }

    /// <summary>Runs the filter's mean alone, with the gains that are already known: forward substitution with G's factor.</summary>
    private void Sweep(Span<double> values, bool whiten)
    {
        using var lease = Path.Rates.Arena.Lease();
        Deviation.Clear();
        var batches = Measurements.Batches;

        // Nothing deviates before the first value that is not zero.
        var first = values.IndexOfAnyExcept(0.0);
        var moving = false;
        for (int stop = 0, index = 0; stop < WindowStops; stop++)
        {
            for (var step = moving ? Path.StepOf(stop - 1) + 1 : int.MaxValue; step <= Path.StepOf(stop); step++)
            {
                _propagator.Carry(_deviation, step, 0, Path.Substeps);
            }

            for (; index < batches.Length && batches[index].Stop == stop; index++)
            {
                moving |= batches[index].First + batches[index].Rows.Length > first;
                if (moving)
                {
                    Absorb(batches[index], Gains[index], values.Slice(batches[index].First, batches[index].Rows.Length), whiten);
                }
            }

            if (_forSmoothing)
            {
                Deviation.CopyTo(Filtered(stop));
            }

            Leave(stop, _deviation);
        }
    }
}
