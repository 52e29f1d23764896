using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Dynamics;
using EpiFlow.Models.Measuring;

namespace EpiFlow.Models.Surrogates;

/// <summary>
/// An approximation to the likelihood, with its gradient. The events' correlations are frozen at one point and each variance is taken
/// to be proportional to its mean, so that only a coarse mean path is needed. Reporting noise is added as it is, period by period.
/// It serves one thread and allocates nothing once built.
/// </summary>
internal sealed class SurrogateLikelihood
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
    private readonly double[] _innovations;

    public SurrogateLikelihood(CompiledModel model, FrozenCovariance frozen, double step, double modeTolerance = 1e-5)
    {
        _frozen = frozen;
        var options = new MeanPathOptions(model.WindowEnd, step, Substeps: 1) { Reversible = true, ModeTolerance = modeTolerance };
        _path = new MeanPath(model, options);
        _adjoint = new(_path);
        _measurements = new(_path);
        _scales = new double[frozen.Means.Length];
        _scaled = new double[frozen.Means.Length];
        _innovations = new double[frozen.Means.Length];
        _noisy = [.. _measurements.Batches.Zip(frozen.Events, (batch, events) => events is null ? null : new NoisyBatch(batch, events))];

        // Most of the coarse path's error is the same everywhere nearby, and is divided out.
        _path.Solve(frozen.Parameters);
        _path.Initial.Anchor();
        _measurements.Update();
        _corrections = [.. frozen.Means.Zip(_measurements.Means, Correction)];

        static double Correction(double fine, double coarse) => fine / coarse is > 0.5 and < 2 ? fine / coarse : 1;
    }

    /// <summary>It needs a path that is independent of the data, and the derivatives of that path by its rates.</summary>
    public static bool Supports(CompiledModel model) => model.Definition.Likelihood == LikelihoodKind.Path && !model.IsCoupled;

    /// <summary>The approximate log-likelihood; minus infinity where the parameters are impossible.</summary>
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        using var lease = _path.Rates.Arena.Lease();
        if (_path.Solve(parameters) is not null)
        {
            return double.NegativeInfinity;
        }

        _measurements.Update();
        Array.Clear(_innovations);
        for (var k = 0; k < _scales.Length; k++)
        {
            var mean = _measurements.Means[k] * _corrections[k];
            _scales[k] = Math.Sqrt((Math.Abs(_frozen.Means[k]) + Tiny) / (Math.Abs(mean) + Tiny));
            _scaled[k] = (_measurements.Data[k] - mean) * _scales[k];
            TensorPrimitives.MultiplyAddEstimate(_frozen.Columns[k], _scaled[k], _innovations.AsSpan(k), _innovations.AsSpan(k));
        }

        var value = -_frozen.LogNormaliser;
        for (var index = 0; index < _noisy.Length; index++)
        {
            var first = _measurements.Batches[index].First;
            var count = _measurements.Batches[index].Rows.Length;
            var innovations = _innovations.AsSpan(first, count);
            value += _noisy[index]?.Evaluate(innovations, _scales.AsSpan(first, count))
                ?? (-TensorPrimitives.SumOfSquares<double>(innovations) / 2);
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
            var batch = _measurements.Batches[index];
            var noisy = _noisy[index];
            var observation = _measurements.ObservationModels[batch.Series];
            var node = _path.NodeOf(batch.Stop);
            for (int row = 0, k = batch.First; row < batch.Rows.Length; row++, k++)
            {
                var (byMean, byVariance, byLogScale) = noisy?.Slopes(row, _scales[k]) ?? default;
                var mean = batch.Means[row] * _corrections[k];
                var pull = TensorPrimitives.Dot<double>(_frozen.Columns[k], _innovations.AsSpan(k));
                byLogScale += 1 - (pull * _scaled[k]);
                byMean += _corrections[k] * ((pull * _scales[k]) - (byLogScale * Math.CopySign(0.5, mean) / (Math.Abs(mean) + Tiny)));
                observation.Reverse(_path, batch.Stop, batch.Rows[row], batch.Means[row], (byMean, byVariance), _adjoint);
            }

            if (noisy is not null)
            {
                observation.ReverseSharedVariance(node, noisy.BySharedVariance);
            }
        }

        _adjoint.Reverse(gradient);
    }
}
