using System.Numerics.Tensors;
using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Models.Randomness;
using MathNet.Numerics;

namespace EpiFlow.Inference.Sampling.Importance;

/// <summary>
/// A multivariate t distribution in a transport map's reference coordinates. Its tails are heavier than a Gaussian's, which keeps the
/// weights bounded where the posterior is skewed or meets a bound.
/// </summary>
/// <param name="Shape">Its centre and scale matrix.</param>
internal sealed record StudentProposal(TransportMap Map, Gaussian Shape)
{
    private const double DegreesOfFreedom = 8;

    /// <summary>A point in reference coordinates.</summary>
    public double[] Draw(RandomStream random) => Shape.Draw(random, 1 / Math.Sqrt(random.Factor(2 / DegreesOfFreedom)));

    /// <summary>The density over free coordinates, at the image of a point in reference coordinates.</summary>
    public double LogDensity(double[] reference)
    {
        var power = (DegreesOfFreedom + reference.Length) / 2;
        var logConstant = SpecialFunctions.GammaLn(power) - SpecialFunctions.GammaLn(DegreesOfFreedom / 2)
            - (reference.Length / 2.0 * Math.Log(DegreesOfFreedom / 2));
        var distance = TensorPrimitives.SumOfSquares<double>(Shape.Whiten(reference));
        return Shape.LogPeak() + logConstant - (power * Math.Log(1 + (distance / DegreesOfFreedom))) - Map.LogJacobian();
    }

    /// <summary>
    /// The proposal with the weighted mean and covariance of some draws. The covariance is shrunk towards this one's as if that had
    /// been seen in two draws for each dimension.
    /// </summary>
    public StudentProposal MatchMoments(IEnumerable<double[]> references, ParetoSmoothing smoothing)
    {
        var dimension = Shape.Mean.Length;
        var weighted = references.Select(reference => Shape.Whiten(reference)).Zip(smoothing.Weights).ToList();
        double[] mean = [.. Enumerable.Range(0, dimension).Select(i => weighted.Sum(draw => draw.Second * draw.First[i]))];
        var deviations = weighted.Select(draw => draw.First.Zip(mean, (x, centre) => Math.Sqrt(draw.Second) * (x - centre)).ToArray());
        var trust = smoothing.EffectiveSize / (smoothing.EffectiveSize + (2 * dimension));
        var covariance = trust * Moments.OuterProducts(deviations, dimension);
        covariance.SetDiagonal(covariance.Diagonal() + (1 - trust));
        return this with { Shape = Shape.Refine(mean, covariance) ?? Shape };
    }
}
