using EpiFlow.Inference.Diagnostics;
using EpiFlow.Models;
using MathNet.Numerics;
using MathNet.Numerics.RootFinding;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Inference.Evidence;

/// <summary>The optimal bridge estimate (Meng and Wong, 1996), with the two parts of its variance (Frühwirth-Schnatter, 2004).</summary>
internal sealed record Bridge(double LogEvidence, double DrawVariance, double ProposalVariance)
{
    private const double RootAccuracy = 1e-3;

    /// <summary>Both arguments hold the log of the unnormalised posterior density over the proposal density.</summary>
    /// <param name="atDraws">At the posterior's draws, by chain.</param>
    /// <param name="atProposals">At independent draws from the proposal; minus infinity where they are impossible.</param>
    /// <exception cref="ModelException">The bridge's equation has no root.</exception>
    public static Bridge Between(double[][] atDraws, IReadOnlyList<double> atProposals)
    {
        double[] draws = [.. atDraws.SelectMany(chain => chain)];
        double[] finite = [.. atProposals.Where(double.IsFinite)];
        if (!double.IsFinite(draws.Sum(ratio => ratio * ratio)))
        {
            throw NoEstimate();
        }

        if (finite.Length == 0)
        {
            return new(double.NegativeInfinity, 0, 1);
        }

        // Correlated draws count for less.
        var effective = Math.Min(draws.Length, new SplitChains(SplitChains.Split(atDraws), 2 * atDraws.Length).EffectiveSize());
        var logOdds = Math.Log(effective / atProposals.Count);
        var highest = Math.Max(draws.Max(), finite.Max()) + 50;
        var lowest = Math.Min(draws.Min(), finite.Max()) - 50;

        // The search also gives up on a sound root that rounding lets it improve no further, so the root is judged by a change of sign.
        Bisection.TryFindRoot(Imbalance, lowest, highest, 1e-8, 200, out var root);
        if (!(Imbalance(root - RootAccuracy) >= 0 && Imbalance(root + RootAccuracy) <= 0))
        {
            throw NoEstimate();
        }

        double[][] strays = [.. atDraws.Select(chain => Array.ConvertAll(chain, ratio => FromProposal(ratio, root)))];
        double[] hits = [.. atProposals.Select(ratio => FromPosterior(ratio, root))];
        return new(
            root,
            Relative(SplitChains.VarianceOfMean(strays), strays.Average(chain => chain.Average())),
            Relative(hits.Variance() / hits.Length, hits.Average()));

        // The chances that a point of the pooled sample came from each side. At the root, each side claims as much of the other's.
        double FromPosterior(double ratio, double logEvidence) => SpecialFunctions.Logistic(ratio - logEvidence + logOdds);

        double FromProposal(double ratio, double logEvidence) => SpecialFunctions.Logistic(logEvidence - logOdds - ratio);

        double Imbalance(double logEvidence) =>
            finite.Sum(ratio => FromPosterior(ratio, logEvidence)) - (effective * draws.Average(ratio => FromProposal(ratio, logEvidence)));
    }

    private static ModelException NoEstimate() =>
        new("evidence.method", "bridge sampling found no estimate for this posterior; use thermodynamic.");

    // A mean of terms that all underflow says only that the two sides do not overlap.
    private static double Relative(double variance, double mean) => mean * mean > 0 ? variance / (mean * mean) : 1;
}
