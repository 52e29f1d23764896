using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Sampling.Reparameterisation;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Sampling.Surrogates;

/// <summary>
/// A regression of the exact log-likelihood on the surrogate and a quadratic in the white coordinates, from the proposals of
/// warm-up. The coordinates are squashed first, so that far from its data the correction levels off and cannot make a false mode.
/// </summary>
/// <param name="Offset">The constant term.</param>
/// <param name="Scale">The surrogate's coefficient.</param>
/// <param name="Coefficients">For each coordinate: its own, then those of its products. Empty for none.</param>
internal sealed record SurrogateCorrection(double Offset, double Scale, double[] Coefficients)
{
    private const double SquashAt = 8;
    private const int MaxForAllProducts = 12;
    private const int MinPoints = 16;

    /// <summary>Null where there are too few points.</summary>
    /// <param name="proposals">In order of chain, so that the halves, which check each other, are independent.</param>
    public static SurrogateCorrection? Fit(IReadOnlyList<SurrogateError> proposals, Metric metric)
    {
        if (proposals.Count < MinPoints)
        {
            return null;
        }

        // A few wild proposals must not decide the fit.
        var errors = proposals.Select(point => point.Exact - point.Surrogate).ToArray();
        var median = errors.Median();
        var limit = 10 * errors.InterquartileRange();
        var kept = proposals.Where((_, k) => Math.Abs(errors[k] - median) <= limit).ToArray();
        var spread = kept.Select(point => point.Surrogate).StandardDeviation() + 1;
        var (offset, slopes) = RidgeRegression.Fit(
            [.. kept.Select(point => (double[])[point.Surrogate / spread, .. Features(metric.Whiten(point.Free))])],
            [.. kept.Select(point => point.Exact - point.Surrogate)],
            isAllowed: slopes => slopes[0] / spread > -0.95);
        return new(offset, 1 + (slopes[0] / spread), slopes[1..]);
    }

    /// <summary>Returns the corrected log-likelihood, and adds the quadratic's gradient to <paramref name="gradient"/>.</summary>
    public double Apply(double surrogate, ReadOnlySpan<double> white, Span<double> gradient)
    {
        var sum = Offset + (Scale * surrogate);
        if (Coefficients.Length == 0)
        {
            return sum;
        }

        Span<double> squashed = stackalloc double[white.Length], slopes = stackalloc double[white.Length];
        for (int i = 0, k = 0; i < white.Length; i++)
        {
            (squashed[i], slopes[i]) = Squash(white[i]);
            sum += Coefficients[k] * squashed[i];
            gradient[i] += Coefficients[k++] * slopes[i];
            for (var j = FirstPartner(i, white.Length); j <= i; j++, k++)
            {
                sum += Coefficients[k] * squashed[i] * squashed[j];
                gradient[i] += Coefficients[k] * slopes[i] * squashed[j];
                gradient[j] += Coefficients[k] * squashed[i] * slopes[j];
            }
        }

        return sum;
    }

    private static IEnumerable<double> Features(double[] white)
    {
        var squashed = Array.ConvertAll(white, x => Squash(x).Value);
        for (var i = 0; i < white.Length; i++)
        {
            yield return squashed[i];
            for (var j = FirstPartner(i, white.Length); j <= i; j++)
            {
                yield return squashed[i] * squashed[j];
            }
        }
    }

    // With many parameters warm-up has too few points for every product, so only the squares are used.
    private static int FirstPartner(int index, int dimension) => dimension <= MaxForAllProducts ? 0 : index;

    private static (double Value, double Slope) Squash(double x)
    {
        var factor = 1 / Math.Sqrt(1 + (x * x / (SquashAt * SquashAt)));
        return (x * factor, factor * factor * factor);
    }
}
