using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Kernels;

namespace EpiFlow.Models.Likelihood;

/// <summary>
/// The restarting linear noise approximation (Fearnhead, Giagos and Sherlock 2014), which is an extended Kalman filter: after each
/// observation the mean path starts again from the filtered mean, and the covariance is kept. So the path at a stop, and the means of
/// the data, are predictions from the earlier data; and the gains depend on the data.
/// </summary>
/// <remarks>
/// A walk or an uncertain start makes the classes uncertain by a factor, and the data may fix only a product such as infections times
/// fatality. Kept as it is, the covariance would point along the ridge at the old state, and the filter would learn what no data say.
/// So in such a model each class keeps its relative covariances when it moves, as it would in a filter of the classes' logarithms.
/// </remarks>
internal sealed unsafe class RestartingKalmanFilter : KalmanFilter
{
    private readonly StartFromCounts? _start;
    private readonly double[] _restarts;
    private readonly double[] _scales;
    private readonly bool _isRelative;

    /// <inheritdoc cref="KalmanFilter(CompiledModel, Resolution, double?, VectorWidth?)"/>
    public RestartingKalmanFilter(CompiledModel model, Resolution resolution, double? smoothUntil = null, VectorWidth? width = null)
        : base(model, resolution, smoothUntil, width)
    {
        _start = model.Initial.FromCounts is { } plan ? new StartFromCounts(Path, Measurements, plan) : null;
        _restarts = new double[WindowStops * model.StateLength];
        _scales = [.. Enumerable.Repeat(1.0, _restarts.Length)];
        _isRelative = model.FirstCounter > model.Classes || _start is not null;
    }

    public override bool FollowsData => true;

    /// <summary>The filtered mean at a stop, from which the path started again, before its counters are reset.</summary>
    public Span<double> RestartAt(int stop) => _restarts.AsSpan(stop * Path.Model.StateLength, Path.Model.StateLength);

    /// <summary>The factors by which the restart at a stop stretches deviations.</summary>
    public Span<double> ScalesAt(int stop) => _scales.AsSpan(stop * Path.Model.StateLength, Path.Model.StateLength);

    public override void Leave(int stop, double* deviation)
    {
        base.Leave(stop, deviation);
        var state = new Span<double>(deviation, Path.Model.StateLength);
        TensorPrimitives.Multiply(state, ScalesAt(stop), state);
    }

    public override double[] Variances()
    {
        var variances = new double[Measurements.Count];
        foreach (var (batch, gain) in Measurements.Batches.Zip(Gains))
        {
            for (var row = 0; row < batch.Rows.Length; row++)
            {
                variances[batch.First + row] = TensorPrimitives.SumOfSquares<double>(gain.Lower(row));
            }
        }

        return variances;
    }

    protected override Fault? Filter(ReadOnlySpan<double> parameters)
    {
        if ((Path.Start(parameters) ?? _start?.Resize()) is { } impossible)
        {
            return impossible;
        }

        Covariance.Clear();
        for (var factor = 0; factor < Path.Uncertainty.Count; factor++)
        {
            Covariance.AddOuter(Path.Uncertainty.Factor(factor, Path.StateAt(-1)));
        }

        for (int stop = 0, index = 0; stop < WindowStops; stop++)
        {
            if ((Path.AdvanceTo(stop) ?? Update(stop, ref index)) is { } fault)
            {
                return fault;
            }
        }

        return Path.AdvanceTo(Path.Stops.Length - 1);
    }

    /// <summary>Conditions on the batches at a stop, of which <paramref name="index"/> is the first, and restarts the path.</summary>
    private Fault? Update(int stop, ref int index)
    {
        AdvanceCovariance(stop);
        Deviation.Clear();
        for (; index < Measurements.Batches.Length && Measurements.Batches[index].Stop == stop; index++)
        {
            var batch = Measurements.Batches[index];
            Measurements.Update(batch);
            if (Condition(index) is { } fault)
            {
                return fault;
            }

            var residuals = Residuals.AsSpan(batch.First, batch.Rows.Length);
            TensorPrimitives.Subtract<double>(Measurements.Data.AsSpan(batch.First, residuals.Length), batch.Means, residuals);
            Absorb(batch, Gains[index], residuals, whiten: true);
        }

        CloseStop(stop);
        Positivity.Move(Path.Model, Path.StateAt(stop), Deviation, RestartAt(stop));
        Path.Restart(stop, RestartAt(stop));
        if (_isRelative)
        {
            KeepRelativeCovariances(stop);
        }

        return null;
    }

    private void KeepRelativeCovariances(int stop)
    {
        var predicted = Path.StateAt(stop);
        var filtered = RestartAt(stop);
        var scales = ScalesAt(stop);
        for (var k = 0; k < Path.Model.Classes * Path.Model.Width; k++)
        {
            // One person is added, because the uncertainty in a nearly empty class is that of single events.
            scales[k] = (filtered[k] + 1) / (Math.Max(predicted[k], 0) + 1);
        }

        Covariance.Scale(scales);
    }
}
