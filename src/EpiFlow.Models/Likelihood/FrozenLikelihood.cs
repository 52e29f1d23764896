using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Likelihood;

/// <summary>
/// A cheap stand-in for the likelihood, with its gradient. The events' correlations are frozen at one point and each variance is taken
/// to be proportional to its mean, so that only a coarse mean path is needed. Reporting noise is added as it is, period by period.
/// It serves one thread and allocates nothing once built.
/// </summary>
internal sealed class FrozenLikelihood
{
    private const double Tiny = 1e-9;

    private readonly FrozenCovariance _frozen;
    private readonly MeanPath _path;
    private readonly MeanPathAdjoint _adjoint;
    private readonly Measurements _measurements;
    private readonly NoisyBatch?[] _noisy;
    private readonly double[] _corrections;
    private readonly double[] _scales;
    private readonly double[] _scaled;
    private readonly double[] _surprises;

    public FrozenLikelihood(CompiledModel model, FrozenCovariance frozen, double step, double modeTolerance = 1e-5)
    {
        _frozen = frozen;
        _path = new(model, new(model.WindowEnd, step, Substeps: 1) { Reversible = true, ModeTolerance = modeTolerance });
        (_adjoint, _measurements) = (new(_path), new(_path));
        _scales = new double[frozen.Means.Length];
        _scaled = new double[frozen.Means.Length];
        _surprises = new double[frozen.Means.Length];
        _noisy = [.. _measurements.Batches.Zip(frozen.Events, (batch, events) => events is null ? null : new NoisyBatch(batch, events))];

        // Most of the coarse path's error is the same everywhere nearby, and is divided out.
        _path.Solve(frozen.Parameters);
        _path.Initial.Anchor();
        _measurements.Update();
        _corrections = [.. frozen.Means.Zip(_measurements.Means, Correction)];

        static double Correction(double fine, double coarse) => fine / coarse is > 0.5 and < 2 ? fine / coarse : 1;
    }

    /// <summary>The approximate log-likelihood; minus infinity where the parameters are impossible.</summary>
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        if (_path.Solve(parameters) is not null)
        {
            return double.NegativeInfinity;
        }

        _measurements.Update();
        Array.Clear(_surprises);
        for (var k = 0; k < _scales.Length; k++)
        {
            var mean = _measurements.Means[k] * _corrections[k];
            _scales[k] = Math.Sqrt((Math.Abs(_frozen.Means[k]) + Tiny) / (Math.Abs(mean) + Tiny));
            _scaled[k] = (_measurements.Data[k] - mean) * _scales[k];
            TensorPrimitives.MultiplyAddEstimate(_frozen.Columns[k], _scaled[k], _surprises.AsSpan(k), _surprises.AsSpan(k));
        }

        var value = -_frozen.LogNormaliser;
        for (var index = 0; index < _noisy.Length; index++)
        {
            var (first, count) = (_measurements.Batches[index].First, _measurements.Batches[index].Rows.Length);
            var surprises = _surprises.AsSpan(first, count);
            value += _noisy[index]?.Evaluate(surprises, _scales.AsSpan(first, count))
                ?? (-TensorPrimitives.SumOfSquares<double>(surprises) / 2);
        }

        Reverse(gradient);
        TensorPrimitives.Log<double>(_scales, _scales);
        value += TensorPrimitives.Sum<double>(_scales);
        return double.IsFinite(value + TensorPrimitives.Sum<double>(gradient)) ? value : double.NegativeInfinity;
    }

    private void Reverse(Span<double> gradient)
    {
        _adjoint.Clear();
        for (var index = 0; index < _noisy.Length; index++)
        {
            var (batch, noisy) = (_measurements.Batches[index], _noisy[index]);
            var (reporter, node) = (_measurements.Reporters[batch.Series], _path.NodeOf(batch.Stop));
            var state = _path.StateAt(batch.Stop);
            var byState = _adjoint.ByStateAt(batch.Stop);
            for (int row = 0, k = batch.First; row < batch.Rows.Length; row++, k++)
            {
                var (byMean, byVariance, byLogScale) = noisy?.Slopes(row, _scales[k]) ?? default;
                var mean = batch.Means[row] * _corrections[k];
                var pull = TensorPrimitives.Dot<double>(_frozen.Columns[k], _surprises.AsSpan(k));
                byLogScale += 1 - (pull * _scaled[k]);
                byMean += _corrections[k] * ((pull * _scales[k]) - (byLogScale * Math.CopySign(0.5, mean) / (Math.Abs(mean) + Tiny)));
                reporter.Reverse(node, batch.Rows[row], state, batch.Means[row], (byMean, byVariance), byState);
            }

            if (noisy is not null)
            {
                reporter.ReverseSharedVariance(node, noisy.BySharedVariance);
            }
        }

        _adjoint.Reverse(gradient);
    }
}
