using EpiFlow.Models.Priors;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Identifiability;

/// <summary>How far the data moved a parameter from its prior. A shift of 0 and a ratio of 1 mean that they taught nothing.</summary>
/// <param name="Shift">The change in the mean, in the prior's standard deviations.</param>
/// <param name="SdRatio">The posterior's standard deviation as a share of the prior's.</param>
internal sealed record PriorUpdate(double Shift, double SdRatio)
{
    private const int Slices = 4000;

    /// <summary>Compares with the prior as its bounds leave it, or the bounds' own effect would be credited to the data.</summary>
    public static PriorUpdate Of(Prior prior, double posteriorMean, double posteriorSd)
    {
        var (mean, sd) = Enumerable.Range(0, Slices).Select(slice => prior.Quantile((slice + 0.5) / Slices)).MeanStandardDeviation();
        return new((posteriorMean - mean) / sd, posteriorSd / sd);
    }
}
