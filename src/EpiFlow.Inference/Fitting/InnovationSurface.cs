using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Models.Priors;
using MathNet.Numerics.LinearAlgebra;

namespace EpiFlow.Inference.Fitting;

/// <summary>
/// A second-order response surface of a likelihood's innovations e and log scales, by central differences over about one posterior
/// standard deviation. The density <c>-Σ (e / s)² / 2 - Σ log s</c> built from it keeps curved ridges and skewed variances, which a
/// Gaussian loses, and needs no derivatives of the filter. It never changes, so threads share it.
/// </summary>
internal sealed class InnovationSurface
{
    /// <summary>Products of different coordinates cost two likelihoods each, so beyond this many only squares are kept.</summary>
    private const int MaxForAllProducts = 40;

    private const int MaxHalvings = 12;

    private readonly Residuals.Source _likelihood;
    private readonly double[][] _directions;
    private readonly List<Term> _terms = [];

    /// <param name="fisher">The information at the mode, over the parameter values.</param>
    public InnovationSurface(Residuals.Source likelihood, ParameterSpace space, double[] mode, double[][] fisher)
    {
        _likelihood = likelihood;
        IsLog = [.. space.Priors.Select(prior => prior.Family == PriorFamily.LogNormal)];
        double[] inside = [.. mode.Select((value, a) => IsLog[a] ? value : AwayFromBounds(value, space.Priors[a], fisher[a][a]))];
        var centre = likelihood(inside) is null ? mode : inside;
        Centre = [.. centre.Select((value, a) => Scale(value, a))];
        double[] slopes = [.. centre.Select((value, a) => IsLog[a] ? value : 1)];
        var information = Matrix<double>.Build.Dense(mode.Length, mode.Length, (a, b) => slopes[a] * fisher[a][b] * slopes[b]);
        var factor = Matrices.Factorise(information, a => Math.Pow(PriorWidth(space.Priors[a], a), -2)).Factor;
        Whitening = factor.Transpose().ToRowArrays();
        _directions = factor.Inverse().ToRowArrays();
        Constant = Responses([]) ?? [];
        AddTerms();
    }

    /// <summary>Which parameters it takes in logs.</summary>
    public bool[] IsLog { get; }

    /// <summary>The point about which it is expanded, with those parameters in logs.</summary>
    public double[] Centre { get; }

    /// <summary>By rows, the map from a departure from the centre to coordinates w in which the posterior is about round.</summary>
    public double[][] Whitening { get; }

    /// <summary>The responses at the centre: the innovations, then their log scales. Empty if the centre is impossible.</summary>
    public double[] Constant { get; }

    public IReadOnlyList<Term> Terms => _terms;

    public double Scale(double value, int parameter) => IsLog[parameter] ? Math.Log(value) : value;

    /// <summary>A mode on a bound may leave no room for a difference on one side.</summary>
    private static double AwayFromBounds(double value, Prior prior, double information)
    {
        var margin = 0.5 / Math.Sqrt(information + Math.Pow(prior.Spread, -2));
        return Math.Min(Math.Max(value, prior.Lower + margin), prior.Upper - margin);
    }

    private double PriorWidth(Prior prior, int a) => (Scale(prior.Quantile(0.84), a) - Scale(prior.Quantile(0.16), a)) / 2;

    private void AddTerms()
    {
        var axes = Enumerable.Range(0, Centre.Length).Select(Axis).OfType<Difference>().ToList();
        foreach (var (index, axis) in axes.Index())
        {
            _terms.Add(new Term(axis.Coordinate, null, Divide(axis.Odd, axis.Step)));
            _terms.Add(new Term(axis.Coordinate, axis.Coordinate, Divide(axis.Even, axis.Step * axis.Step)));
            foreach (var other in axes.Take(Centre.Length <= MaxForAllProducts ? index : 0))
            {
                if (Differences([(axis.Coordinate, axis.Step), (other.Coordinate, other.Step)]) is { Even: var even })
                {
                    TensorPrimitives.Subtract<double>(even, axis.Even, even);
                    TensorPrimitives.Subtract<double>(even, other.Even, even);
                    _terms.Add(new Term(axis.Coordinate, other.Coordinate, Divide(even, axis.Step * other.Step)));
                }
            }
        }

        static double[] Divide(double[] values, double divisor) => Array.ConvertAll(values, value => value / divisor);
    }

    /// <summary>The differences along a coordinate, over the longest step up to 1 that is possible on both sides.</summary>
    private Difference? Axis(int coordinate)
    {
        for (var halvings = 0; halvings < MaxHalvings && Constant.Length > 0; halvings++)
        {
            var step = Math.ScaleB(1, -halvings);
            if (Differences([(coordinate, step)]) is var (odd, even))
            {
                return new Difference(coordinate, step, odd, even);
            }
        }

        return null;
    }

    /// <summary><c>(f(w) - f(-w)) / 2</c> and <c>(f(w) + f(-w)) / 2 - f(0)</c>; null if either side is impossible.</summary>
    private (double[] Odd, double[] Even)? Differences((int Coordinate, double Step)[] move)
    {
        if (Responses(move) is not { } ahead || Responses([.. move.Select(part => (part.Coordinate, -part.Step))]) is not { } behind)
        {
            return null;
        }

        double[] odd = [.. ahead.Select((value, k) => (value - behind[k]) / 2)];
        double[] even = [.. ahead.Select((value, k) => ((value + behind[k]) / 2) - Constant[k])];
        return (odd, even);
    }

    private double[]? Responses((int Coordinate, double Step)[] move)
    {
        var point = Centre.Select((centre, a) => centre + move.Sum(part => part.Step * _directions[part.Coordinate][a]));
        return _likelihood([.. point.Select((scaled, a) => IsLog[a] ? Math.Exp(scaled) : scaled)]) is { } residuals
            ? [.. residuals.Scores.Zip(residuals.LogScales, (score, logScale) => score * Math.Exp(logScale)), .. residuals.LogScales]
            : null;
    }

    /// <summary>The responses' coefficients for <c>w[First]</c>, or for <c>w[First] · w[Second]</c>.</summary>
    internal sealed record Term(int First, int? Second, double[] Coefficients);

    private sealed record Difference(int Coordinate, double Step, double[] Odd, double[] Even);
}
