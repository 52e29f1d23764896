using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Models;
using EpiFlow.Models.Priors;
using EpiFlow.Models.Randomness;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Sampling.Reparameterisation;

/// <summary>
/// A first Gaussian approximation in free coordinates, from the Fisher information and the priors' curvature. It climbs from the
/// fitted mode to the mode in those coordinates, which the Jacobian moves: infinitely far, for a mode on a bound.
/// </summary>
internal sealed class LocalApproximation
{
    private const int MaxSteps = 20;
    private const double Difference = 1e-4;

    private readonly IPosterior _posterior;
    private readonly WorkerPool<UnconstrainedDensity> _densities;
    private readonly double _peak;

    /// <exception cref="ModelException">The density is zero all around the mode.</exception>
    public LocalApproximation(IPosterior posterior, Execution execution)
    {
        _posterior = posterior;
        _densities = new(() => new UnconstrainedDensity(posterior), execution);
        Gaussian = About(InsideBounds());
        _peak = LogDensity(Gaussian.Mean);
        var gain = 1.0;
        for (var step = 0; step < MaxSteps && gain > 0.05; step++)
        {
            var (point, height) = Climb();
            Gaussian = About(point);
            gain = height - _peak;
            _peak = height;
        }
    }

    public Gaussian Gaussian { get; }

    /// <summary>A point drawn more widely than the approximation, then pulled in until the exact density finds it plausible.</summary>
    public double[] DrawStart(RandomStream random, double spread, TransportMap map)
    {
        var standard = Gaussian.Standard(Gaussian.Mean.Length);
        var lowest = _peak - 10 - (spread * spread * Gaussian.Mean.Length);
        for (; spread > 1e-9; spread *= 0.85)
        {
            var point = standard.Draw(random, spread);
            map.ToFree(point, point);
            if (LogDensity(point) > lowest)
            {
                return point;
            }
        }

        return Gaussian.Mean;
    }

    /// <summary>What the approximation's precision would be without the data.</summary>
    public IEnumerable<double> PriorCurvatures() => _posterior.Parameters.Priors.Zip(Gaussian.Mean, Curvature);

    // The curvature that the prior and the map to free coordinates add at a mode: near a bound it is 1 whatever the likelihood.
    private static double Curvature(Prior prior, double free)
    {
        var axis = new ParameterSpace([""], [prior]);
        double[] value = [0], slope = [0], bend = [0];
        var curvature = (Gradient(free - Difference) - Gradient(free + Difference)) / (2 * Difference);
        var squeeze = bend[0] - (prior.IsLogScaled ? slope[0] / value[0] : 0);
        return Math.Max(curvature, 1e-6) + (squeeze * squeeze);

        double Gradient(double at)
        {
            axis.ToValues([at], value, slope, bend);
            return (prior.LogDensitySlope(value[0]) * slope[0]) + bend[0];
        }
    }

    private double LogDensity(double[] free) => _densities.Use(density => density.At(free).LogDensity);

    // The mode may lie on a bound, or so hard against a wall that rounding carries it through; then it is shaken free.
    private double[] InsideBounds()
    {
        var space = _posterior.Parameters;
        var random = new RandomStream(0);
        var shake = 0;
        for (var share = 0.3; share > 1e-12; share *= 0.8)
        {
            var free = space.ToFree([.. space.Priors.Select((prior, i) => Inside(prior, i, share, shake * random.Normal()))]);
            if (double.IsFinite(LogDensity(free)))
            {
                return free;
            }

            shake = 1;
        }

        throw new ModelException("", "the posterior density is zero beside the fitted mode; narrow the bounds to where the model works.");

        double Inside(Prior prior, int i, double share, double shift)
        {
            var priorWidth = prior.Quantile(0.75) - prior.Quantile(0.25);
            var margin = share * (_posterior.Fisher[i][i] > 0 ? Math.Min(priorWidth, 1 / Math.Sqrt(_posterior.Fisher[i][i])) : priorWidth);
            var lower = prior.Lower + (prior.IsLogScaled ? Math.Min(margin, share * _posterior.Mode[i]) : margin);
            return Math.Clamp(_posterior.Mode[i] + (shift * margin), lower, prior.Upper - margin);
        }
    }

    private Gaussian About(double[] free)
    {
        var space = _posterior.Parameters;
        var count = free.Length;
        var slopes = new double[count];
        space.ToValues(free, new double[count], slopes, new double[count]);
        var precision = CreateMatrix.Dense(count, count, (i, j) => slopes[i] * _posterior.Fisher[i][j] * slopes[j]);
        precision.MapInplace(x => double.IsFinite(x) ? x : 0);
        var diagonal = CreateVector.Dense(count, i => Math.Abs(precision[i, i]) + Curvature(space.Priors[i], free[i]));

        // Rounding can leave a very stiff matrix indefinite.
        for (var damping = 1e-14; damping < 1e6; damping *= 10)
        {
            precision.SetDiagonal(diagonal * (1 + damping));
            if (Gaussian.FromPrecision(free, precision) is { } gaussian)
            {
                return gaussian;
            }
        }

        return Gaussian.Standard(count) with { Mean = free };
    }

    // One step of Fisher scoring with backtracking. It uses the exact density, since the surrogate may be wrong.
    private (double[] Point, double LogDensity) Climb()
    {
        var direction = _densities.Map(Gaussian.Mean.Length, (density, i) =>
        {
            var probe = new double[Gaussian.Mean.Length];
            probe[i] = Difference;
            var slope = (density.At(Gaussian.Colour(probe)).LogDensity - _peak) / Difference;
            return double.IsFinite(slope) ? Math.Clamp(slope, -3, 3) : 0;
        });
        for (var halvings = 0; halvings < 10; halvings++)
        {
            var point = Gaussian.Colour(direction);
            if (LogDensity(point) is var height && height > _peak)
            {
                return (point, height);
            }

            TensorPrimitives.Multiply(direction, 0.5, direction);
        }

        return (Gaussian.Mean, _peak);
    }
}
