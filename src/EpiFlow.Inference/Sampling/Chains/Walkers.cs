using EpiFlow.Inference.Posteriors;
using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling.Chains;

/// <summary>
/// One ensemble, whose walkers move in turn. Half the moves are stretches (Goodman and Weare, 2010) and half are differential
/// evolution (ter Braak, 2006), which is affine-invariant too and mixes far faster with many parameters. It serves one thread.
/// </summary>
internal sealed class Walkers(UnconstrainedDensity density, double[][] start, RandomStream random)
{
    private const double MaxStretch = 2;

    private readonly (double LogDensity, double LogLikelihood)[] _densities = Array.ConvertAll(start, point => density.At(point));
    private readonly double[] _proposal = new double[start[0].Length];
    private int _next;

    /// <summary>In free coordinates. A move replaces a walker's array, so the old one may be kept.</summary>
    public double[][] Positions { get; } = [.. start];

    public long Accepted { get; private set; }

    public double LogLikelihood(int walker) => _densities[walker].LogLikelihood;

    public void Move()
    {
        var walker = _next;
        _next = (_next + 1) % Positions.Length;
        var logVolume = random.Uniform() < 0.5 ? Stretch(walker) : Shift(walker);
        var height = density.At(_proposal);
        if (logVolume + height.LogDensity - _densities[walker].LogDensity > -random.Exponential())
        {
            Positions[walker] = [.. _proposal];
            _densities[walker] = height;
            Accepted++;
        }
    }

    /// <summary>For warm-up: moves walkers that lie far below the rest, and might never come back, to the best places.</summary>
    public void ResetOutliers()
    {
        var order = Enumerable.Range(0, Positions.Length).OrderByDescending(k => _densities[k].LogDensity).ToArray();
        var lowest = _densities[order[order.Length / 2]].LogDensity - 10 - (4 * Math.Sqrt(_proposal.Length));
        foreach (var (straggler, leader) in order.Where(k => _densities[k].LogDensity < lowest).Zip(order).ToArray())
        {
            Positions[straggler] = Positions[leader];
            _densities[straggler] = _densities[leader];
        }
    }

    // Each move fills in the proposal, and returns the log of the factor by which it scales volumes.
    private double Stretch(int walker)
    {
        var own = Positions[walker];
        var partner = Positions[Other(walker, walker)];
        var stretch = Math.Pow(1 + ((MaxStretch - 1) * random.Uniform()), 2) / MaxStretch;
        for (var i = 0; i < own.Length; i++)
        {
            _proposal[i] = partner[i] + (stretch * (own[i] - partner[i]));
        }

        return (own.Length - 1) * Math.Log(stretch);
    }

    private double Shift(int walker)
    {
        var first = Other(walker, walker);
        var own = Positions[walker];
        var from = Positions[first];
        var to = Positions[Other(walker, first)];

        // The best scale for a Gaussian, or down to a quarter of it for a posterior that is not one.
        var scale = 2.38 / Math.Sqrt(2 * own.Length) * Math.Pow(4, -Math.Pow(random.Uniform(), 2));
        for (var i = 0; i < own.Length; i++)
        {
            _proposal[i] = own[i] + (scale * (to[i] - from[i]));
        }

        return 0;
    }

    private int Other(int walker, int taken)
    {
        var other = random.Index(Positions.Length);
        return other == walker || other == taken ? Other(walker, taken) : other;
    }
}
