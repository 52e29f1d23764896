using EpiFlow.Inference.Diagnostics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Sampling.Hamiltonian;
using MathNet.Numerics;
using static System.FormattableString;

namespace EpiFlow.Inference.Evidence;

/// <summary>
/// Thermodynamic integration from the truncated Laplace approximation to the posterior (Li et al., 2021, Appendix B). The integrand
/// is steep at both ends, so the trapezoid rule runs over the log odds of the posterior's share, outwards until the rest is negligible.
/// </summary>
internal sealed class ThermodynamicIntegration(IPosterior posterior, Execution execution)
{
    private const int Chains = 4;
    private const int LeastDraws = 40;
    private const int MostDraws = 4000;
    private const double MaxRhat = 1.1;
    private const double Spacing = 1.25;
    private const int FurthestRung = 20;
    private const int NearestEnd = 3;
    private const double NegligibleRest = 0.02;

    /// <summary>Each rung may add this squared times its weight to the variance, and the weights sum to 1.</summary>
    private const double TargetError = 0.08;

    private readonly TruncatedLaplace _laplace = new(posterior);
    private readonly ProgressShare _progress = new(execution);
    private readonly List<Rung> _rungs = [];

    public LogEvidence Estimate()
    {
        var (logMass, massVariance) = _laplace.LogMass(execution);
        var middle = Measure(0);
        var rests = Walk(middle, 1) + Walk(middle, -1);

        // Beyond the outermost rungs the integrand is taken to be level.
        var (lowest, highest) = (_rungs.Min(rung => rung.Index), _rungs.Max(rung => rung.Index));
        var weights = Enumerable.Range(-2 * FurthestRung, (4 * FurthestRung) + 1).ToLookup(k => Math.Clamp(k, lowest, highest), Weight);
        var total = weights.Sum(group => group.Sum());
        var integral = _rungs.Sum(rung => weights[rung.Index].Sum() / total * rung.Mean);
        var variance = _rungs.Sum(rung => Math.Pow(weights[rung.Index].Sum() / total, 2) * rung.Variance);
        var unmixed = _rungs.Count(rung => rung.Rhat >= MaxRhat && Weight(rung.Index) > 0.01);
        return new(logMass + integral, Math.Sqrt(massVariance + variance + (rests * rests)))
        {
            Warnings = unmixed == 0 ? [] :
                [Invariant($"The chains disagree at {unmixed} of {_rungs.Count} rungs of thermodynamic integration; use evidence.method bridge.")],
        };
    }

    private static double Share(int index) => SpecialFunctions.Logistic(index * Spacing);

    private static double Weight(int index) => Spacing * Share(index) * Share(-index);

    // Measures rungs towards one end, and returns the size of what levelling the integrand beyond the last one leaves out.
    private double Walk(Rung rung, int direction)
    {
        while (true)
        {
            var next = Measure(rung.Index + direction);
            var rest = Share(-Math.Abs(next.Index)) * Math.Abs(next.Mean - rung.Mean);
            if (Math.Abs(next.Index) == FurthestRung || (Math.Abs(next.Index) >= NearestEnd && rest < NegligibleRest))
            {
                return rest;
            }

            rung = next;
        }
    }

    private Rung Measure(int index)
    {
        var tempered = new TemperedPosterior(posterior, _laplace, Share(index));
        var sampler = new HamiltonianSampler(tempered);
        var part = _progress.Next(1.0 / Math.Max(3, 12 - _rungs.Count), Invariant($"integrating, rung {_rungs.Count + 1}"));
        var steps = new ProgressShare(part with { Seed = BitConverter.DoubleToUInt64Bits(execution.Stream(StreamKey.Rungs, 0, index).Uniform()) });
        var state = sampler.Start(Chains, steps.Next(0, ""));
        while (state.Window > 0)
        {
            state = sampler.WarmUp(state, steps.Next(0.2, ""));
        }

        for (var count = LeastDraws; ;)
        {
            state = sampler.Draw(state, count, steps.Next(0.5, ""));
            double[][] ratios = [.. state.Chains.Select(chain => chain.Draws.Zip(chain.LogLikelihoods, tempered.LogRatio).ToArray())];
            var (drawn, variance) = (ratios[0].Length, SplitChains.VarianceOfMean(ratios));
            var shortfall = variance * Weight(index) / (TargetError * TargetError);
            var summary = new Summariser(Chains, drawn).Summarise("", ratios);
            if ((shortfall <= 1 && summary.Rhat < MaxRhat) || drawn >= MostDraws)
            {
                _rungs.Add(new(index, summary.Mean, variance, summary.Rhat));
                return _rungs[^1];
            }

            count = (int)Math.Clamp(drawn * (shortfall - 1), LeastDraws, 2 * drawn);
        }
    }

    /// <summary>The mean log ratio of the posterior to the Gaussian at one share, with that mean's variance.</summary>
    private sealed record Rung(int Index, double Mean, double Variance, double Rhat);
}
