using System.Numerics.Tensors;
using EpiFlow.Inference.Posteriors;

namespace EpiFlow.Inference.Sampling.Hamiltonian;

/// <summary>
/// The density that steers trajectories, in white coordinates: the prior with the corrected surrogate. Where the surrogate fails it is
/// the exact density with finite differences, so that no part of the posterior is out of reach. It serves one thread.
/// </summary>
internal sealed class Guide(IPosterior posterior, FreeDensity exact, Tuning tuning, CancellationToken cancellation)
{
    private const double Difference = 1e-4;

    private readonly Surrogate _surrogate = posterior.CreateSurrogate();
    private readonly double[] _free = new double[posterior.Parameters.Count];
    private readonly double[] _values = new double[posterior.Parameters.Count];
    private readonly double[] _slopes = new double[posterior.Parameters.Count];
    private readonly double[] _bends = new double[posterior.Parameters.Count];
    private readonly double[] _gradient = new double[posterior.Parameters.Count];

    public void Evaluate(PhasePoint point)
    {
        cancellation.ThrowIfCancellationRequested();
        if (tuning.Correction is not { } correction || !TrySurrogate(point, correction))
        {
            Differentiate(point);
        }
    }

    private bool TrySurrogate(PhasePoint point, SurrogateCorrection correction)
    {
        var space = posterior.Parameters;
        tuning.Metric.ToFree(point.Position, _free);
        space.ToValues(_free, _values, _slopes, _bends);
        TensorPrimitives.Log(_slopes, _gradient);
        var logPrior = TensorPrimitives.Sum<double>(_gradient) + space.LogPrior(_values);
        if (!double.IsFinite(logPrior) || !double.IsFinite(point.Surrogate = _surrogate(_values, _gradient)))
        {
            return false;
        }

        for (var i = 0; i < _gradient.Length; i++)
        {
            _gradient[i] = (((correction.Scale * _gradient[i]) + space.Priors[i].LogDensitySlope(_values[i])) * _slopes[i]) + _bends[i];
        }

        tuning.Metric.WhitenGradient(point.Position, _gradient, point.Gradient);
        point.LogDensity = logPrior + correction.Apply(point.Surrogate, point.Position, point.Gradient);
        return double.IsFinite(TensorPrimitives.Sum<double>(point.Gradient));
    }

    private void Differentiate(PhasePoint point)
    {
        (point.Surrogate, point.LogDensity) = (double.NaN, Exact(point.Position));
        Array.Clear(point.Gradient);
        for (var i = 0; i < _free.Length && double.IsFinite(point.LogDensity); i++)
        {
            var centre = point.Position[i];
            point.Position[i] += Difference;
            var slope = (Exact(point.Position) - point.LogDensity) / Difference;
            (point.Position[i], point.Gradient[i]) = (centre, double.IsFinite(slope) ? slope : 0);
        }
    }

    private double Exact(double[] white)
    {
        tuning.Metric.ToFree(white, _free);
        return exact.At(_free).LogDensity;
    }
}
