using System.Numerics.Tensors;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Inference.Sampling.Trajectories;

namespace EpiFlow.Inference.Sampling.Surrogates;

/// <summary>
/// The density that steers trajectories, in white coordinates: the prior with the corrected surrogate. Where the surrogate fails it is
/// the exact density with finite differences, so that no part of the posterior is out of reach. It serves one thread.
/// </summary>
/// <param name="correction">Null to steer by the exact density everywhere.</param>
internal sealed class SurrogateDensity(
    IPosterior posterior, UnconstrainedDensity exact, Metric metric, SurrogateCorrection? correction, CancellationToken cancellation)
{
    private const double Difference = 1e-4;

    private readonly Surrogate _surrogate = posterior.CreateSurrogate();
    private readonly double[] _free = new double[posterior.Parameters.Count];
    private readonly double[] _values = new double[posterior.Parameters.Count];
    private readonly double[] _slopes = new double[posterior.Parameters.Count];
    private readonly double[] _jacobianSlopes = new double[posterior.Parameters.Count];
    private readonly double[] _gradient = new double[posterior.Parameters.Count];

    public void Evaluate(PhasePoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!TrySurrogate(point))
        {
            Differentiate(point);
        }
    }

    private bool TrySurrogate(PhasePoint point)
    {
        if (correction is null)
        {
            return false;
        }

        var space = posterior.Parameters;
        metric.ToFree(point.Position, _free);
        space.ToValues(_free, _values, _slopes, _jacobianSlopes);
        TensorPrimitives.Log(_slopes, _gradient);
        var logPrior = TensorPrimitives.Sum<double>(_gradient) + space.LogPrior(_values);
        if (!double.IsFinite(logPrior) || !double.IsFinite(point.Surrogate = _surrogate(_values, _gradient)))
        {
            return false;
        }

        for (var i = 0; i < _gradient.Length; i++)
        {
            var byValue = (correction.Scale * _gradient[i]) + space.Priors[i].LogDensitySlope(_values[i]);
            _gradient[i] = (byValue * _slopes[i]) + _jacobianSlopes[i];
        }

        metric.WhitenGradient(point.Position, _gradient, point.Gradient);
        point.LogDensity = logPrior + correction.Apply(point.Surrogate, point.Position, point.Gradient);
        return double.IsFinite(TensorPrimitives.Sum<double>(point.Gradient));
    }

    private void Differentiate(PhasePoint point)
    {
        point.Surrogate = double.NaN;
        point.LogDensity = Exact(point.Position);
        Array.Clear(point.Gradient);
        for (var i = 0; i < _free.Length && double.IsFinite(point.LogDensity); i++)
        {
            var centre = point.Position[i];
            point.Position[i] += Difference;
            var slope = (Exact(point.Position) - point.LogDensity) / Difference;
            point.Position[i] = centre;
            point.Gradient[i] = double.IsFinite(slope) ? slope : 0;
        }
    }

    private double Exact(double[] white)
    {
        metric.ToFree(white, _free);
        return exact.At(_free).LogDensity;
    }
}
