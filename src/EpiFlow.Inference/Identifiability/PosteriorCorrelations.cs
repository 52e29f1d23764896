using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Identifiability;

internal static class PosteriorCorrelations
{
    /// <summary>Pearson's correlation between each pair of parameters over all chains; NaN beside one that never moved.</summary>
    /// <param name="draws">Parameter values by chain, iteration and parameter.</param>
    public static double[][] Of(double[][][] draws)
    {
        var pooled = draws.SelectMany(chain => chain).ToArray();
        var byParameter = Enumerable.Range(0, pooled[0].Length).Select(parameter => Array.ConvertAll(pooled, draw => draw[parameter]))
            .ToArray();
        return byParameter.Length == 0 ? [] : Correlation.PearsonMatrix(byParameter).ToRowArrays();
    }
}
