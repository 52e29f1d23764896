using EpiFlow.Inference.Numerics;

namespace EpiFlow.Inference.Sampling.Importance;

/// <summary>
/// Pareto-smoothed importance weights (Vehtari, Simpson, Gelman, Yao and Gabry, 2024). The largest weights are replaced by the quantiles
/// of a generalised Pareto distribution fitted to them, whose shape k tells how heavy their tail is: their variance is finite under 0.5.
/// </summary>
internal sealed class ParetoSmoothing
{
    private const int MinTail = 5;

    /// <param name="logRatios">The log of the target over the proposal at each draw; minus infinity where it is impossible.</param>
    public ParetoSmoothing(IReadOnlyList<double> logRatios)
    {
        var largest = logRatios.Max();
        Weights = [.. logRatios.Select(ratio => double.IsFinite(ratio) ? Math.Exp(ratio - largest) : 0)];
        Shape = SmoothTail(Weights);
        var total = Weights.Sum();
        Weights = total > 0 ? Array.ConvertAll(Weights, weight => weight / total) : Weights;
        EffectiveSize = total > 0 ? 1 / Weights.Sum(weight => weight * weight) : 0;
    }

    /// <summary>They sum to 1, unless every draw is impossible.</summary>
    public double[] Weights { get; }

    /// <summary>The Pareto k; infinite where too few draws have any weight to tell.</summary>
    public double Shape { get; }

    /// <summary>Kish's <c>1 / Σ w²</c>.</summary>
    public double EffectiveSize { get; }

    public double Efficiency => EffectiveSize / Weights.Length;

    /// <summary>The paper's limit on k for a sample of this size.</summary>
    public bool IsReliable => Shape < Math.Min(1 - (1 / Math.Log10(Weights.Length)), 0.7);

    private static double SmoothTail(double[] weights)
    {
        var length = (int)Math.Ceiling(Math.Min(0.2 * weights.Length, 3 * Math.Sqrt(weights.Length)));
        var top = Enumerable.Range(0, weights.Length).OrderBy(index => weights[index]).TakeLast(length + 1).ToArray();
        var cutoff = weights[top[0]];
        var excesses = Array.ConvertAll(top[1..], index => weights[index] - cutoff);
        if (length < MinTail || !(FirstQuartile(excesses) > 0))
        {
            return double.PositiveInfinity;
        }

        var (shape, scale) = FitPareto(excesses);
        for (var rank = 0; rank < length; rank++)
        {
            var quantile = scale * (Math.Pow(1 - ((rank + 0.5) / length), -shape) - 1) / shape;
            weights[top[rank + 1]] = Math.Min(cutoff + quantile, 1);
        }

        return shape;
    }

    /// <summary>
    /// The estimate of Zhang and Stephens (2009): θ = -k / σ is averaged over a grid by its profile likelihood. The shape is then
    /// shrunk towards 0.5 as if by ten more draws.
    /// </summary>
    private static (double Shape, double Scale) FitPareto(double[] sorted)
    {
        var count = sorted.Length;
        var gridSize = 30 + (int)Math.Sqrt(count);
        double[] grid = [.. Enumerable.Range(0, gridSize)
            .Select(j => (1 / sorted[^1]) + ((1 - Math.Sqrt(gridSize / (j + 0.5))) / (3 * FirstQuartile(sorted))))];
        var logLikelihoods = Array.ConvertAll(grid, point => count * (Math.Log(-point / ShapeAt(point)) - ShapeAt(point) - 1));
        var total = LogSum.Of(logLikelihoods);
        var theta = grid.Zip(logLikelihoods, (point, logLikelihood) => point * Math.Exp(logLikelihood - total)).Sum();
        var shape = ShapeAt(theta);
        return (((count * shape) + 5) / (count + 10), -shape / theta);

        double ShapeAt(double point) => sorted.Average(excess => Math.Log(1 - (point * excess)));
    }

    private static double FirstQuartile(double[] sorted) => sorted[Math.Max(0, ((sorted.Length + 2) / 4) - 1)];
}
