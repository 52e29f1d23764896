using EpiFlow.Inference.Diagnostics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Inference.Sampling.Adaptation;
using MathNet.Numerics;
using static System.FormattableString;

namespace EpiFlow.Inference.Evidence;

/// <summary>
/// Thermodynamic integration from the truncated Laplace approximation to the posterior (Li et al., 2021, Appendix B). The integrand
/// is steep at both ends, so the trapezoid rule runs over the log odds of the posterior's share, outwards until the rest is negligible.
/// </summary>
internal sealed class ThermodynamicIntegration
{
    private const int Chains = 4;
    private const int MinDraws = 40;
    private const int MaxDraws = 4000;
    private const double MaxRhat = 1.1;
    private const double MinReweightedSize = 200;
    private const double Spacing = 1.75;
    private const int NearestEnd = 2;
    private const int FurthestEnd = 16;
    private const double NegligibleRest = 0.03;

    /// <summary>Each rung may add this squared times its weight to the variance, and the weights sum to 1.</summary>
    private const double TargetError = 0.1;

    private readonly IPosterior _posterior;
    private readonly Execution _execution;
    private readonly TruncatedLaplace _laplace;
    private readonly LaplaceSample _start;
    private readonly ProgressShare _progress;
    private readonly List<Rung> _rungs = [];

    public ThermodynamicIntegration(IPosterior posterior, Execution execution)
    {
        _posterior = posterior;
        _execution = execution;
        _laplace = new(posterior, execution);
        _progress = new(execution);
        _start = _laplace.Sample();
    }

    public LogEvidence Estimate()
    {
        _rungs.Add(Sample(0));
        var rests = Walk(1) + Walk(-1);

        // Beyond the outermost rungs the integrand is taken to be level.
        var lowest = _rungs.Min(rung => rung.Index);
        var highest = _rungs.Max(rung => rung.Index);
        var ladder = Enumerable.Range(-2 * FurthestEnd, (4 * FurthestEnd) + 1).ToArray();
        var weights = _rungs.ToDictionary(
            rung => rung, rung => ladder.Where(k => Math.Clamp(k, lowest, highest) == rung.Index).Sum(Weight) / ladder.Sum(Weight));

        // The mass and the reweighted rungs share their draws, so their errors are added as if in step.
        var shared = Math.Sqrt(_start.LogMassVariance) + _rungs.Where(rung => rung.IsReweighted).Sum(rung => weights[rung] * rung.Error);
        var variance = _rungs.Where(rung => !rung.IsReweighted).Sum(rung => Math.Pow(weights[rung] * rung.Error, 2));
        var unmixed = _rungs.Count(rung => rung.Rhat >= MaxRhat && weights[rung] > 0.01);
        var warning = Invariant($"The chains disagree at {unmixed} rungs of thermodynamic integration; use evidence.method bridge.");
        var error = Math.Sqrt(variance + (shared * shared) + (rests * rests));
        return new(_start.LogMass + _rungs.Sum(rung => weights[rung] * rung.Mean), error) { Warnings = unmixed == 0 ? [] : [warning] };
    }

    private static double Share(int index) => SpecialFunctions.Logistic(index * Spacing);

    private static double Weight(int index) => Spacing * Share(index) * Share(-index);

    private static double Shortfall(int index, double variance) => variance * Weight(index) / (TargetError * TargetError);

    // Measures rungs towards one end, and returns the size of what levelling the integrand beyond the last one leaves out.
    private double Walk(int direction)
    {
        for (var distance = 1; ; distance++)
        {
            var before = distance == 1 ? _rungs[0].Mean : _rungs[^1].Mean;
            _rungs.Add(Reweight(direction * distance) ?? Sample(direction * distance));
            var rest = Share(-distance) * Math.Abs(_rungs[^1].Mean - before) / 2;
            if (distance == FurthestEnd || (distance >= NearestEnd && rest < NegligibleRest))
            {
                return rest;
            }
        }
    }

    // Near the Gaussian, its own independent draws serve better than a chain, and cost nothing more.
    private Rung? Reweight(int index)
    {
        var (mean, variance, size) = _start.Reweight(Share(index));
        return index < 0 && size >= MinReweightedSize && Shortfall(index, variance) <= 1
            ? new(index, mean, Math.Sqrt(variance), Rhat: null)
            : null;
    }

    private Rung Sample(int index)
    {
        var tempered = new TemperedPosterior(_posterior, _laplace, Share(index));
        var sampler = new HamiltonianSampler(tempered, new PosteriorGeometry(tempered, _execution));
        var part = _progress.Next(1.0 / Math.Max(2, 6 - _rungs.Count), Invariant($"integrating, rung {_rungs.Count + 1}"));
        var seed = BitConverter.DoubleToUInt64Bits(_execution.Stream(StreamKey.Rungs, 0, index).Uniform());
        var steps = new ProgressShare(part with { Seed = seed });
        var state = sampler.Start(Chains, steps.Next(0, ""));
        while (state.Phase != SamplerPhase.Drawing)
        {
            state = sampler.WarmUp(state, steps.Next(0.15, ""));
        }

        for (var count = MinDraws; ;)
        {
            state = sampler.Draw(state, count, steps.Next(0.4, ""));
            double[][] ratios = [.. state.Chains.Select(chain => chain.Draws.Zip(chain.LogLikelihoods, tempered.LogRatio).ToArray())];
            var drawn = ratios[0].Length;
            var variance = SplitChains.VarianceOfMean(ratios);
            var summary = new Summariser(Chains, drawn).Summarise("", ratios);
            if ((Shortfall(index, variance) <= 1 && summary.Rhat < MaxRhat) || drawn >= MaxDraws)
            {
                return new(index, summary.Mean, Math.Sqrt(variance), summary.Rhat);
            }

            count = (int)Math.Clamp(drawn * (Shortfall(index, variance) - 1) / 2, MinDraws, drawn);
        }
    }

    /// <summary>The mean log ratio of the posterior to the Gaussian at one share, with its standard error.</summary>
    private sealed record Rung(int Index, double Mean, double Error, double? Rhat)
    {
        public bool IsReweighted => Rhat is null;
    }
}
