using System.Numerics.Tensors;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Models.Likelihood;

/// <summary>What <see cref="FrozenLikelihood"/> keeps of the exact likelihood at one point. Threads share it.</summary>
internal sealed class FrozenCovariance
{
    /// <param name="filter">A filter that has just been evaluated at <paramref name="parameters"/>.</param>
    public FrozenCovariance(KalmanFilter filter, double[] parameters)
    {
        (Parameters, Means) = (parameters, [.. filter.Measurements.Means]);
        LogNormaliser = filter.LogScales.Sum() + (Means.Length * Math.Log(2 * Math.PI) / 2);
        Columns = new double[Means.Length][];
        var column = new double[Means.Length];
        for (var k = 0; k < Means.Length; k++)
        {
            Array.Clear(column);
            column[k] = 1;
            filter.Whiten(column);
            Columns[k] = column[k..];
        }
    }

    public double[] Parameters { get; }

    public double[] Means { get; }

    public double LogNormaliser { get; }

    /// <summary>The columns of the inverse of the covariance's Cholesky factor, from the diagonal down.</summary>
    public double[][] Columns { get; }
}

/// <summary>
/// A cheap stand-in for the likelihood, with its gradient. The data's correlations are frozen at one point and each variance is taken
/// to be proportional to its mean, so that only a coarse mean path is needed. It serves one thread and allocates nothing once built.
/// </summary>
internal sealed class FrozenLikelihood
{
    private const double Tiny = 1e-9;

    private readonly FrozenCovariance _frozen;
    private readonly MeanPath _path;
    private readonly MeanPathAdjoint _adjoint;
    private readonly Measurements _measurements;
    private readonly double[] _corrections;
    private readonly double[] _means;
    private readonly double[] _scales;
    private readonly double[] _scaled;
    private readonly double[] _white;

    public FrozenLikelihood(CompiledModel model, FrozenCovariance frozen, double step, double modeTolerance = 1e-7)
    {
        _frozen = frozen;
        _path = new(model, new(model.WindowEnd, step, Substeps: 1) { Reversible = true, ModeTolerance = modeTolerance });
        (_adjoint, _measurements) = (new(_path), new(_path));
        var count = _measurements.Count;
        (_means, _scales, _scaled, _white) = (new double[count], new double[count], new double[count], new double[count]);

        // Most of the coarse path's error is the same everywhere nearby, and is divided out.
        _path.Solve(frozen.Parameters);
        _measurements.Update();
        _corrections = [.. frozen.Means.Zip(_measurements.Means, (fine, coarse) => fine / coarse is > 0.5 and < 2 and var ratio ? ratio : 1)];
    }

    /// <summary>The approximate log-likelihood; minus infinity where the parameters are impossible.</summary>
    public double Evaluate(ReadOnlySpan<double> parameters, Span<double> gradient)
    {
        if (_path.Solve(parameters) is not null)
        {
            return double.NegativeInfinity;
        }

        _measurements.Update();
        TensorPrimitives.Multiply<double>(_measurements.Means, _corrections, _means);
        Array.Clear(_white);
        for (var k = 0; k < _means.Length; k++)
        {
            _scales[k] = Math.Sqrt((Math.Abs(_frozen.Means[k]) + Tiny) / (Math.Abs(_means[k]) + Tiny));
            _scaled[k] = (_measurements.Data[k] - _means[k]) * _scales[k];
            TensorPrimitives.MultiplyAddEstimate(_frozen.Columns[k], _scaled[k], _white.AsSpan(k), _white.AsSpan(k));
        }

        _adjoint.Clear();
        foreach (var batch in _measurements.Batches)
        {
            for (int row = 0, k = batch.First; row < batch.Rows.Length; row++, k++)
            {
                var pull = TensorPrimitives.Dot<double>(_frozen.Columns[k], _white.AsSpan(k));
                var byMean = (pull * _scales[k]) + (((pull * _scaled[k]) - 1) * Math.CopySign(0.5, _means[k]) / (Math.Abs(_means[k]) + Tiny));
                _measurements.AddRow(batch.Cells[row], byMean * _corrections[k], _adjoint.ByStateAt(batch.Stop));
            }
        }

        _adjoint.Reverse(gradient);
        TensorPrimitives.Log<double>(_scales, _scales);
        var value = TensorPrimitives.Sum<double>(_scales) - (TensorPrimitives.SumOfSquares<double>(_white) / 2) - _frozen.LogNormaliser;
        return double.IsFinite(value + TensorPrimitives.Sum<double>(gradient)) ? value : double.NegativeInfinity;
    }
}
