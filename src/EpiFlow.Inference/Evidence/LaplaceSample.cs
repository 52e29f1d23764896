using EpiFlow.Inference.Numerics;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Evidence;

/// <summary>Independent weighted draws from the Laplace approximation, of those that the posterior finds possible.</summary>
/// <param name="draws">Each one's log weight, and the log of the posterior over the uncut Gaussian there.</param>
/// <param name="attempts">How many were drawn, the impossible included.</param>
internal sealed class LaplaceSample((double LogWeight, double LogRatio)[] draws, int attempts)
{
    /// <summary>The log of the Gaussian's mass inside the bounds and where the likelihood is not zero.</summary>
    public double LogMass { get; } = LogSum.Of([.. draws.Select(draw => draw.LogWeight)]) - Math.Log(attempts);

    public double LogMassVariance =>
        draws.Select(draw => Math.Exp(draw.LogWeight - LogMass)).Concat(new double[attempts - draws.Length]).Variance() / attempts;

    /// <summary>
    /// The mean log ratio under a <see cref="TemperedPosterior"/>, by importance sampling, and how many draws it rests on.
    /// </summary>
    public (double Mean, double Variance, double EffectiveSize) Reweight(double share)
    {
        var logWeights = Array.ConvertAll(draws, draw => draw.LogWeight + (share * draw.LogRatio));
        var total = LogSum.Of(logWeights);
        var weights = Array.ConvertAll(logWeights, logWeight => Math.Exp(logWeight - total));
        var mean = weights.Zip(draws, (weight, draw) => weight * draw.LogRatio).Sum();
        var variance = weights.Zip(draws, (weight, draw) => Math.Pow(weight * (draw.LogRatio - mean), 2)).Sum();
        return (mean, variance, 1 / weights.Sum(weight => weight * weight));
    }
}
