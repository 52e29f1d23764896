using System.Numerics.Tensors;

namespace EpiFlow.Inference.Identifiability;

internal static class PosteriorCorrelations
{
    /// <summary>Pearson's correlation between each pair of parameters over all chains; NaN beside one that never moved.</summary>
    /// <param name="draws">Parameter values by chain, iteration and parameter.</param>
    public static double[][] Of(double[][][] draws)
    {
        var pooled = draws.SelectMany(chain => chain).ToArray();
        var directions = Enumerable.Range(0, pooled[0].Length).Select(parameter => Direction(pooled, parameter)).ToArray();
        return Array.ConvertAll(directions, a => Array.ConvertAll(directions, b => Math.Clamp(TensorPrimitives.Dot<double>(a, b), -1, 1)));
    }

    /// <summary>A parameter's draws less their mean, scaled to unit length.</summary>
    private static double[] Direction(double[][] draws, int parameter)
    {
        var values = Array.ConvertAll(draws, draw => draw[parameter] - draws[0][parameter]);
        TensorPrimitives.Subtract(values, values.Average(), values);
        TensorPrimitives.Divide(values, TensorPrimitives.Norm<double>(values), values);
        return values;
    }
}
