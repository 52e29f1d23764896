using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Evidence;

/// <summary>
/// The Gaussian over parameter values with the posterior's mode and Hessian, cut to where the posterior is not zero
/// (Li et al., 2021, Appendix B).
/// </summary>
internal sealed class TruncatedLaplace
{
    private const int Draws = 2000;

    private readonly IPosterior _posterior;
    private readonly Execution _execution;
    private readonly List<string> _doubts = [];
    private readonly double _logPosterior;

    public TruncatedLaplace(IPosterior posterior, Execution execution)
    {
        _posterior = posterior;
        _execution = execution;
        var space = posterior.Parameters;
        var mode = posterior.Mode;
        var likelihood = posterior.CreateLikelihood();
        _logPosterior = likelihood(mode) + space.LogPrior(mode);
        var atBounds = CreateMatrix.DenseDiagonal(space.Count, space.Count, i => CurvatureAtBound(i, likelihood));
        Precision = CreateMatrix.DenseOfRowArrays(posterior.MeasureHessian(execution)) + atBounds;
        if (Gaussian.FromPrecision(mode, Precision) is not { } gaussian)
        {
            _doubts.Add("the Hessian at the mode is not positive definite, so the Fisher information stands in for it");
            var priors = CreateMatrix.DenseDiagonal(space.Count, space.Count, i => Math.Pow(space.Priors[i].Sd, -2));
            Precision = CreateMatrix.DenseOfRowArrays(posterior.Fisher) + priors + atBounds;
            gaussian = Gaussian.FromPrecision(mode, Precision) ?? throw Unusable("the posterior has no usable curvature at its mode");
        }

        Gaussian = gaussian;
    }

    /// <summary>Before it is cut.</summary>
    public Gaussian Gaussian { get; }

    public Matrix<double> Precision { get; }

    /// <summary>Laplace's estimate: the integral of the cut Gaussian, scaled to meet the posterior at its mode.</summary>
    public LogEvidence Estimate() => new(_logPosterior - Gaussian.LogPeak() + Sample().LogMass, null)
    {
        Warnings = [.. _doubts.Select(doubt => $"The Laplace evidence is rough: {doubt}. Compare it with evidence.method bridge.")],
    };

    /// <exception cref="ModelException">None of the draws is possible.</exception>
    public LaplaceSample Sample()
    {
        var draws = new (double LogWeight, double LogRatio)[Draws];
        _execution.For(Draws, _posterior.CreateLikelihood, (likelihood, k) =>
        {
            var (values, logWeight) = DrawInsideBounds(_execution.Stream(StreamKey.Truncation, 0, k));
            var logPosterior = double.IsFinite(logWeight) ? likelihood(values) + _posterior.Parameters.LogPrior(values) : logWeight;
            draws[k] = (logWeight, logPosterior - Gaussian.LogDensity(values));
        });
        var possible = Array.FindAll(draws, draw => double.IsFinite(draw.LogRatio));
        return possible.Length > 0 ? new(possible, Draws) : throw Unusable("no draw from the Laplace approximation is possible");
    }

    private static ModelException Unusable(string cause) => new("evidence.method", $"{cause}; use bridge.");

    // Each coordinate is drawn within its bounds given those before, and weighted by the chance of that (the GHK simulator).
    // Rejection would halve the yield for every mode on a bound.
    private (double[] Values, double LogWeight) DrawInsideBounds(RandomStream random)
    {
        var white = new double[Gaussian.Mean.Length];
        var values = new double[Gaussian.Mean.Length];
        var logWeight = 0.0;
        for (var i = 0; i < white.Length; i++)
        {
            var prior = _posterior.Parameters.Priors[i];
            var row = Gaussian.Factor[i];
            var centre = Gaussian.Mean[i] + TensorPrimitives.Dot<double>(row, white.AsSpan(0, i + 1));
            var from = Normal.CDF(centre, row[i], prior.Lower);
            var to = Normal.CDF(centre, row[i], prior.Upper);
            white[i] = Normal.InvCDF(0, 1, from + (random.Uniform() * (to - from)));
            if (!(to > from && double.IsFinite(white[i])))
            {
                return (values, double.NegativeInfinity);
            }

            values[i] = Math.Clamp(centre + (row[i] * white[i]), prior.Lower, prior.Upper);
            logWeight += Math.Log(to - from);
        }

        return (values, logWeight);
    }

    // From a mode on a bound the density falls exponentially. This curvature gives a half Gaussian the same integral.
    private double CurvatureAtBound(int index, LogLikelihood likelihood)
    {
        var space = _posterior.Parameters;
        var prior = _posterior.Parameters.Priors[index];
        var value = _posterior.Mode[index];
        var width = Math.Min(prior.IsLogScaled ? value : prior.Sd, prior.Upper - prior.Lower);
        var step = 1e-3 / Math.Sqrt(Math.Abs(_posterior.Fisher[index][index]) + Math.Pow(width, -2));
        if (value - prior.Lower > step && prior.Upper - value > step)
        {
            return 0;
        }

        _doubts.Add($"the mode of {space.Names[index]} is on a bound");
        double[] inside = [.. _posterior.Mode];
        inside[index] += value - prior.Lower > step ? -step : step;
        var fall = (_logPosterior - likelihood(inside) - space.LogPrior(inside)) / step;
        return double.IsFinite(fall) && fall > 0 ? Math.PI / 2 * fall * fall : 0;
    }
}
