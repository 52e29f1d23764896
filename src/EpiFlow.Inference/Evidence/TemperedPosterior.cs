using System.Numerics.Tensors;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Priors;

namespace EpiFlow.Inference.Evidence;

/// <summary>
/// A density on the way from the Laplace approximation (at <paramref name="share"/> 0) to the posterior (at 1): their weighted
/// geometric mean, dressed as a posterior under the same prior so that the sampler can draw from it.
/// </summary>
internal sealed class TemperedPosterior(IPosterior posterior, TruncatedLaplace laplace, double share) : IPosterior
{
    private readonly double[][] _precision = laplace.Precision.ToRowArrays();
    private readonly double _logPeak = laplace.Gaussian.LogPeak();

    public ParameterSpace Parameters => posterior.Parameters;

    // Both ends of the path have the same mode and curvature.
    public double[] Mode => posterior.Mode;

    public double[][] Fisher => posterior.Fisher;

    public double[][] MeasureHessian(Execution execution) => posterior.MeasureHessian(execution);

    public LogLikelihood CreateLikelihood()
    {
        var likelihood = posterior.CreateLikelihood();
        return values => (share * likelihood(values)) + ((1 - share) * Reference(values));
    }

    public Surrogate CreateSurrogate()
    {
        var surrogate = posterior.CreateSurrogate();
        var offsets = new double[Parameters.Count];
        return (values, gradient) =>
        {
            var logLikelihood = surrogate(values, gradient);
            TensorPrimitives.Subtract(values, Mode, offsets);
            var reference = _logPeak - Parameters.LogPrior(values);
            for (var i = 0; i < offsets.Length; i++)
            {
                var pull = TensorPrimitives.Dot<double>(_precision[i], offsets);
                reference -= offsets[i] * pull / 2;
                gradient[i] = (share * gradient[i]) - ((1 - share) * (pull + Parameters.Priors[i].LogDensitySlope(values[i])));
            }

            return (share * logLikelihood) + ((1 - share) * reference);
        };
    }

    /// <summary>
    /// The log of the posterior over the uncut Gaussian, recovered from this density's log-likelihood at the same values.
    /// </summary>
    public double LogRatio(double[] values, double logLikelihood) => (logLikelihood - Reference(values)) / share;

    // The log-likelihood that would make the Gaussian the posterior.
    private double Reference(ReadOnlySpan<double> values) => laplace.Gaussian.LogDensity(values) - Parameters.LogPrior(values);
}
