using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Reparameterisation;
using EpiFlow.Models;

namespace EpiFlow.Inference.Evidence;

/// <summary>
/// Bridge sampling between the posterior and a Gaussian in the transport map's reference coordinates. A Gaussian judged on the draws
/// that it was fitted to biases the estimate, so each half of every chain is bridged to the other half's, and the two estimates
/// are averaged.
/// </summary>
internal sealed class BridgeSampling(IPosterior posterior, SampleResult sample, Execution execution)
{
    private const int FirstProposals = 500;
    private const int MaxDoublings = 5;
    private const double TargetError = 0.05;

    private readonly TransportMap _map = sample.TransportMap ?? new PosteriorGeometry(posterior, execution).Map;

    public LogEvidence Estimate()
    {
        var length = sample.Draws[0].Length;
        var early = Points(..(length / 2));
        var late = Points((length / 2)..);
        Half[] halves = [new(Fit(early), late), new(Fit(late), early)];
        var progress = new ProgressShare(execution);
        for (var doublings = 0; ; doublings++)
        {
            var count = Math.Max(FirstProposals, halves[0].AtProposals.Count);
            Propose(halves, count, doublings, progress.Next(0.7, "bridge sampling"));
            var bridges = Array.ConvertAll(halves, half => Bridge.Between(half.AtDraws, half.AtProposals));

            // The halves' proposals are independent. Their draws are not, since each half shapes the other's Gaussian.
            var fromProposals = bridges.Average(bridge => bridge.ProposalVariance) / 2;
            var fromDraws = bridges.Average(bridge => bridge.DrawVariance);
            var logEvidence = bridges.Average(bridge => bridge.LogEvidence) + _map.LogJacobian();
            var estimate = new LogEvidence(logEvidence, Math.Sqrt(fromProposals + fromDraws));
            if (estimate.StdError < TargetError || fromProposals < fromDraws || doublings == MaxDoublings)
            {
                return double.IsFinite(estimate.Value) ? estimate : throw new ModelException(
                    "evidence.method", "no draw from a Gaussian fitted to the posterior is possible under the model; use thermodynamic.");
            }
        }
    }

    // With fewer draws than its many entries need, the covariance leans on the local approximation.
    private static Gaussian Fit(Point[][] chains)
    {
        double[][] points = [.. chains.SelectMany(chain => chain).Select(point => point.Reference)];
        var standard = Gaussian.Standard(points[0].Length);
        var priorCount = Math.Pow(points[0].Length, 2) / points.Length;
        return standard.Refine(Moments.Mean(points), Moments.Covariance(points, priorCount)) ?? standard;
    }

    private Point[][] Points(Range range)
    {
        var space = posterior.Parameters;
        var scratch = new double[space.Count];
        return [.. sample.Draws.Select((chain, k) => chain[range].Zip(sample.LogLikelihoods[k][range], At).ToArray())];

        Point At(double[] values, double logLikelihood)
        {
            // A value that has rounded to its bound has no coordinate, and stands for the furthest that does.
            var free = Array.ConvertAll(space.ToFree(values), x => double.IsInfinity(x) ? Math.CopySign(36, x) : x);
            return new(_map.FromFree(free), logLikelihood + space.LogPrior(values) + space.ToValues(free, scratch));
        }
    }

    private void Propose(Half[] halves, int count, int batch, Execution part)
    {
        var ratios = new double[2 * count];
        part.For(ratios.Length, () => new UnconstrainedDensity(posterior), (density, k) =>
        {
            var gaussian = halves[k / count].Gaussian;
            var point = gaussian.Draw(part.Stream(StreamKey.Bridge, batch, k));
            var logProposal = gaussian.LogDensity(point);
            _map.ToFree(point, point);
            ratios[k] = density.At(point).LogDensity - logProposal;
            if (k % 100 == 0)
            {
                part.Report((double)k / ratios.Length, "");
            }
        });
        halves[0].AtProposals.AddRange(ratios[..count]);
        halves[1].AtProposals.AddRange(ratios[count..]);
    }

    private sealed record Point(double[] Reference, double LogDensity);

    /// <summary>A Gaussian, and the log ratio of the posterior to it at the posterior's draws and at its own.</summary>
    private sealed class Half(Gaussian gaussian, Point[][] draws)
    {
        public Gaussian Gaussian => gaussian;

        public double[][] AtDraws { get; } =
            [.. draws.Select(chain => Array.ConvertAll(chain, point => point.LogDensity - gaussian.LogDensity(point.Reference)))];

        public List<double> AtProposals { get; } = [];
    }
}
