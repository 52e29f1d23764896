using EpiFlow.Inference.Numerics;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Adaptation;
using EpiFlow.Inference.Sampling.Importance;
using EpiFlow.Inference.Sampling.Reparameterisation;

namespace EpiFlow.Inference.Sampling;

/// <summary>
/// Adaptive importance resampling from the Laplace approximation. Short pilot samples improve the proposal, which is then drawn from
/// until the effective size meets the target. It needs no gradients, and gives up as soon as the weights show that it will not do.
/// </summary>
internal sealed class LaplaceSampler(IPosterior posterior, PosteriorGeometry geometry, SampleOptions options, Execution execution)
{
    private const int MinPilotDraws = 200;
    private const int PilotDrawsPerParameter = 20;
    private const int MaxRefits = 3;
    private const int MaxAttempts = 3;
    private const int MinResampledDraws = 1000;

    // Efficiency is the effective size for each draw. A good proposal is left alone, a poor one is first straightened, and under the
    // least the Hamiltonian sampler costs no more.
    private const double GoodEfficiency = 0.6;
    private const double PoorEfficiency = 0.35;
    private const double MinEfficiency = 0.15;

    private readonly WorkerPool<UnconstrainedDensity> _densities = new(() => new UnconstrainedDensity(posterior), execution);
    private readonly int _pilotDraws = Math.Max(MinPilotDraws, PilotDrawsPerParameter * posterior.Parameters.Count);
    private int _batches;

    /// <summary>The number of batches is not known beforehand. It is usually three or four.</summary>
    private double Progress => 1 - Math.Pow(0.62, _batches);

    /// <summary>Null where the diagnostics fail, or the targets cannot be met within the cap on draws.</summary>
    public SampleResult? TrySample(StoppingRule rule)
    {
        var cap = (long)options.MaxDraws * options.Chains;
        var target = 1.1 * options.MinEss;
        if (target > cap)
        {
            return null;
        }

        var sample = Adapt();
        for (var attempt = 0; attempt < MaxAttempts && sample.Smoothing.Efficiency >= MinEfficiency; attempt++)
        {
            sample = Extend(sample, target, cap);
            execution.Report(Progress, "resampling");
            if (sample.Smoothing is { IsReliable: true, Efficiency: >= MinEfficiency } && Resample(sample, rule) is { } result)
            {
                return result;
            }

            // A full sample that fails has found a tail which its pilot missed, so a proposal that is fitted to it may well do.
            sample = attempt + 1 < MaxAttempts ? Refit(sample) : sample;
        }

        return null;
    }

    /// <summary>Draws on until the effective size meets the target, or the weights show that it will not.</summary>
    private ImportanceSample Extend(ImportanceSample sample, double target, long cap)
    {
        while (sample.Smoothing.Efficiency >= MinEfficiency && sample.Smoothing.EffectiveSize < target && sample.Draws.Count < cap)
        {
            var missing = (target - sample.Smoothing.EffectiveSize) / sample.Smoothing.Efficiency;
            var count = (int)Math.Min(Math.Clamp(missing, MinPilotDraws / 4, sample.Draws.Count), cap - sample.Draws.Count);
            sample = new ImportanceSample(sample.Proposal, [.. sample.Draws, .. Draw(sample.Proposal, count)]);
        }

        return sample;
    }

    /// <summary>A pilot from the proposal that has a sample's weighted moments.</summary>
    private ImportanceSample Refit(ImportanceSample sample) =>
        Pilot(sample.Proposal.MatchMoments(sample.Draws.Select(draw => draw.Reference), sample.Smoothing));

    private ImportanceSample Adapt()
    {
        var standard = Gaussian.Standard(posterior.Parameters.Count);
        var best = Pilot(new StudentProposal(new TransportMap(geometry.Local.Gaussian, [], []), standard));
        if (best.Smoothing.Efficiency < PoorEfficiency && geometry.Map is not { Quadratics: [], Splines: [] })
        {
            best = Better(best, Pilot(new StudentProposal(geometry.Map, standard)));
        }

        for (var refit = 0; refit < MaxRefits && best.Smoothing.Efficiency is > 0 and < GoodEfficiency; refit++)
        {
            var before = best.Smoothing.Efficiency;
            best = Better(best, Refit(best));
            if (best.Smoothing.Efficiency < 1.2 * before)
            {
                break;
            }
        }

        return best;

        static ImportanceSample Better(ImportanceSample a, ImportanceSample b) => b.Smoothing.Efficiency > a.Smoothing.Efficiency ? b : a;
    }

    private ImportanceSample Pilot(StudentProposal proposal) => new(proposal, Draw(proposal, _pilotDraws));

    private WeightedDraw[] Draw(StudentProposal proposal, int count)
    {
        execution.Report(Progress, "importance sampling");
        var batch = _batches++;
        return _densities.Map(count, (density, k) =>
        {
            var reference = proposal.Draw(execution.Stream(StreamKey.Proposals, batch, k));
            var free = new double[reference.Length];
            var values = new double[reference.Length];
            proposal.Map.ToFree(reference, free);
            posterior.Parameters.ToValues(free, values);
            var (logDensity, logLikelihood) = density.At(free);
            return new WeightedDraw(reference, values, logLikelihood, logDensity - proposal.LogDensity(reference));
        });
    }

    /// <summary>Later stages expect chains. These are shuffled, so their own effective sizes cannot see the repeated draws.</summary>
    private SampleResult? Resample(ImportanceSample sample, StoppingRule rule)
    {
        var effective = sample.Smoothing.EffectiveSize;
        var wanted = Math.Max(Math.Max(MinResampledDraws, 250 * options.Chains), 2 * effective);
        var length = (int)Math.Min(options.MaxDraws, Math.Ceiling(wanted / options.Chains));
        var chains = sample.Resample(length * options.Chains, execution.Stream(StreamKey.Resampling, 0, 0)).Chunk(length).ToArray();
        double[][][] draws = [.. chains.Select(chain => Array.ConvertAll(chain, draw => draw.Values))];
        var summaries = Array.ConvertAll(rule.Summarise(draws), summary =>
            summary with { EssBulk = Math.Min(summary.EssBulk, effective), EssTail = Math.Min(summary.EssTail, effective) });
        return !summaries.All(rule.IsMet) ? null : new SampleResult
        {
            Draws = draws,
            LogLikelihoods = [.. chains.Select(chain => Array.ConvertAll(chain, draw => draw.LogLikelihood))],
            Summaries = summaries,
            Converged = true,
            AcceptanceRate = sample.Smoothing.Efficiency,
            TransportMap = sample.Proposal.Map,
            Importance = sample.Summarise(),
        };
    }
}
