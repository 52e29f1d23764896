using System.Numerics.Tensors;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Tests.Sampling;

/// <summary>The problems that every sampler and evidence method is tried on.</summary>
internal static class KnownPosteriors
{
    public static KnownPosterior Named(string name) => name switch
    {
        "correlated" => Linear(6),
        "bounded" => Bounded(),
        "walled" => Walled(0.1, 0.8),
        "wall unknown to the surrogate" => Walled(0.1, 0.8) with { Approximate = Walled(99, 99).Exact },
        "curved" => Curved(0.1),
        "stiff curved" => Curved(0.01),
        "stiff wavy" => Wavy(0.03),
        "tilted surrogate" => Linear(6).Distort(z => (1000 + (2 * z) - (0.3 * z * z), 2 - (0.6 * z))),
        "rippled surrogate" => Linear(3).Distort(z => (Math.Sin(3 * z), 3 * Math.Cos(3 * z))),
        "holed surrogate" => Linear(3).Distort(z => (z > 0.5 ? double.NaN : 0, 0)),
        "useless surrogate" => Linear(3).Distort(z => (30 * Math.Sin(5 * z), 150 * Math.Cos(5 * z))),
        "misjudged curvature" => Linear(6) with { Fisher = CreateMatrix.Dense<double>(6, 6).ToRowArrays() },
        _ => throw new ArgumentException($"No problem is named {name}.", nameof(name)),
    };

    /// <summary>A Gaussian likelihood with stiff and soft directions, under standard normal priors whose bounds are out of reach.</summary>
    public static KnownPosterior Linear(int count)
    {
        var random = new RandomStream(7);
        var design = CreateMatrix.Dense(count, count, (i, _) => random.Normal() * Math.Pow(100, (double)i / count) / Math.Sqrt(count));
        var centre = CreateVector.Dense(count, _ => random.Normal() / 2);
        var fisher = design.TransposeThisAndMultiply(design);
        var hessian = fisher + CreateMatrix.DenseIdentity<double>(count);
        var mean = hessian.Solve(fisher * centre);
        var rows = fisher.ToRowArrays();
        var peak = centre.ToArray();
        return new()
        {
            Parameters = Space([.. Enumerable.Repeat(new Prior(PriorFamily.Normal, 0, 1, -9, 9), count)]),
            Mode = [.. mean],
            Hessian = hessian.ToRowArrays(),
            Fisher = rows,
            Exact = (values, gradient) =>
            {
                Span<double> offsets = stackalloc double[count];
                TensorPrimitives.Subtract(peak, values, offsets);
                for (var i = 0; i < count; i++)
                {
                    gradient[i] = TensorPrimitives.Dot(rows[i], offsets);
                }

                return -TensorPrimitives.Dot<double>(gradient, offsets) / 2;
            },
            Means = [.. mean],
            Sds = [.. hessian.Inverse().Diagonal().PointwiseSqrt()],
            LogEvidence = -(((mean - centre) * fisher * (mean - centre)) + (mean * mean) + hessian.Cholesky().DeterminantLn) / 2,
        };
    }

    /// <summary>Independent parameters, each observed once with Gaussian error; the likelihood is NaN above a parameter's wall.</summary>
    public static KnownPosterior Independent(params (Prior Prior, double Datum, double Sd, double Wall)[] factors)
    {
        var marginals = factors.Select(factor => Integrate(
            x => Math.Exp(factor.Prior.LogDensity(x) - (Math.Pow((x - factor.Datum) / factor.Sd, 2) / 2)),
            Math.Max(factor.Prior.Lower, -20),
            Math.Min(Math.Min(factor.Prior.Upper, factor.Wall), 20))).ToArray();
        return new()
        {
            Parameters = Space([.. factors.Select(factor => factor.Prior)]),
            Mode = [.. marginals.Select(marginal => marginal.Mode)],
            Fisher = Diagonal(i => Math.Pow(factors[i].Sd, -2)),
            Hessian = Diagonal(i =>
                Math.Pow(factors[i].Sd, -2) - Differentiate.FirstDerivative(factors[i].Prior.LogDensitySlope, marginals[i].Mode)),
            Exact = (values, gradient) =>
            {
                var sum = 0.0;
                for (var i = 0; i < factors.Length; i++)
                {
                    gradient[i] = (factors[i].Datum - values[i]) / (factors[i].Sd * factors[i].Sd);
                    sum -= values[i] > factors[i].Wall ? double.NaN : gradient[i] * (factors[i].Datum - values[i]) / 2;
                }

                return sum;
            },
            Means = [.. marginals.Select(marginal => marginal.Mean)],
            Sds = [.. marginals.Select(marginal => marginal.Sd)],
            LogEvidence = marginals.Sum(marginal => Math.Log(marginal.Mass)),
        };

        double[][] Diagonal(Func<int, double> entry) => CreateMatrix.DenseDiagonal(factors.Length, factors.Length, entry).ToRowArrays();
    }

    // Modes on a lower and an upper bound, a skewed posterior, and a parameter that the data barely see.
    private static KnownPosterior Bounded() => Independent(
        (new(PriorFamily.Normal, 0, 1, lower: 0), -1, 0.3, double.PositiveInfinity),
        (new(PriorFamily.Uniform, 0, 0, 0, 1), 1.2, 0.1, double.PositiveInfinity),
        (new(PriorFamily.LogNormal, 1, 0.5), 1, 2, double.PositiveInfinity),
        (new(PriorFamily.Uniform, 0, 0, -1, 3), 0, 5, double.PositiveInfinity));

    private static KnownPosterior Walled(double first, double second) => Independent(
        (new(PriorFamily.Normal, 0, 1), 0, 0.5, first),
        (new(PriorFamily.LogNormal, 1, 0.5, 0.1, 10), 1, 0.3, second));

    private static KnownPosterior Curved(double width) => Ridge(width, x => x * x / 2, x => x);

    // No parabola straightens this one.
    private static KnownPosterior Wavy(double width) => Ridge(width, x => (1 - Math.Cos(2 * x)) / 2, x => Math.Sin(2 * x));

    // The data say only that y is within the width of a curve, which is even in x and passes through the origin.
    private static KnownPosterior Ridge(double width, Func<double, double> curve, Func<double, double> slope)
    {
        var variance = 1 + (width * width);
        var x = Integrate(Marginal, -8, 8);
        var first = Expect(x => curve(x) / variance);
        var second = Expect(x => Math.Pow(curve(x) / variance, 2));
        return new()
        {
            Parameters = Space([new(PriorFamily.Normal, 0, 1), new(PriorFamily.Normal, 0, 1)]),
            Mode = [0, 0],
            Fisher = [[0, 0], [0, 1 / (width * width)]],
            Hessian = [[1, 0], [0, 1 + (1 / (width * width))]],
            Exact = (values, gradient) =>
            {
                var miss = (values[1] - curve(values[0])) / width;
                gradient[0] = miss * slope(values[0]) / width;
                gradient[1] = -miss / width;
                return Normal.PDFLn(0, width, miss * width);
            },
            Means = [0, first],
            Sds = [x.Sd, Math.Sqrt(second - (first * first) + (width * width / variance))],
            LogEvidence = Math.Log(x.Mass),
        };

        double Marginal(double x) => Normal.PDF(0, 1, x) * Normal.PDF(0, Math.Sqrt(variance), curve(x));

        double Expect(Func<double, double> f) => Integrate(at => f(at) * Marginal(at), -8, 8).Mass / x.Mass;
    }

    private static ParameterSpace Space(Prior[] priors) => new([.. priors.Select((_, i) => $"p{i}")], priors);

    private static (double Mass, double Mean, double Sd, double Mode) Integrate(Func<double, double> density, double from, double to)
    {
        var grid = Generate.LinearSpaced(40_001, from, to);
        var weights = grid.Select((x, k) => density(x) * (grid[1] - grid[0]) / (k == 0 || k == grid.Length - 1 ? 2 : 1)).ToArray();
        var mass = weights.Sum();
        var mean = TensorPrimitives.Dot<double>(grid, weights) / mass;
        return (mass, mean, Math.Sqrt(grid.Zip(weights, (x, w) => w * (x - mean) * (x - mean)).Sum() / mass), grid.MaxBy(density));
    }
}
