using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling.Adaptation;
using static System.FormattableString;

namespace EpiFlow.Inference.Sampling;

/// <summary>Draws from a posterior in rounds, until every parameter has converged or the cap is reached.</summary>
internal static class Sampler
{
    private const int MinRound = 50;
    private const int MaxRound = 500;
    private const double MaxDivergentShare = 0.005;

    private const string UnsettledWarning =
        "The ensemble's walkers had not forgotten their starting points when warm-up reached its cap, so the draws cannot be trusted. "
        + "Use sample.method hamiltonian, or raise sample.max_draws.";

    /// <param name="resume">A state saved by a run with the same posterior, options and seed. One of another version is ignored.</param>
    /// <param name="save">Given the state after every round.</param>
    public static SampleResult Sample(
        IPosterior posterior, SampleOptions options, Execution execution, SamplerState? resume = null, Action<SamplerState>? save = null)
    {
        if (posterior.Parameters.Count == 0)
        {
            return WithoutParameters(posterior, options);
        }

        var rule = new StoppingRule(posterior.Parameters.Names, options, execution);
        var geometry = new PosteriorGeometry(posterior, execution);
        var chainMethod = options.Method == SampleMethod.Ensemble ? SampleMethod.Ensemble : SampleMethod.Hamiltonian;
        var saved = resume is { Version: SamplerState.CurrentVersion } && resume.Method == chainMethod ? resume : null;

        // Importance sampling is short and saves nothing, so a saved state means that it has already failed.
        if (options.Method == SampleMethod.Laplace && saved is null
            && new LaplaceSampler(posterior, geometry, options, execution).TrySample(rule) is { } resampled)
        {
            execution.Report(1, Invariant($"importance sampling, Pareto k {resampled.Importance!.ParetoK:0.00}"));
            return resampled;
        }

        IChainSampler sampler = chainMethod == SampleMethod.Ensemble
            ? new EnsembleSampler(posterior, options.MaxDraws)
            : new HamiltonianSampler(posterior, geometry);
        return RunChains(sampler, saved ?? sampler.Start(options.Chains, execution), rule, options, execution, save);
    }

    private static SampleResult RunChains(
        IChainSampler sampler, SamplerState state, StoppingRule rule, SampleOptions options, Execution execution,
        Action<SamplerState>? save)
    {
        var progress = new ProgressShare(execution);
        var minDraws = Math.Max(MinRound, sampler.MinDrawsPerEffective * options.MinEss / options.Chains);
        var first = (int)Math.Min(options.MaxDraws, minDraws);
        var needed = Math.Min(options.MaxDraws, 1.3 * first);
        var activity = "drawing";
        while (state.Phase != SamplerPhase.Drawing)
        {
            var cost = sampler.WindowCost(state);
            state = sampler.WarmUp(state, progress.Next(cost / (cost + needed), "warming up"));
            save?.Invoke(state);
        }

        while (true)
        {
            var drawn = state.Chains[0].Draws.Length;
            var count = Math.Min(first - drawn, MaxRound);
            if (drawn >= first)
            {
                var summaries = rule.Summarise([.. state.Chains.Select(chain => chain.Draws)]);
                if (summaries.All(rule.IsMet) || drawn >= options.MaxDraws || !state.Settled)
                {
                    execution.Report(1, Invariant($"{drawn} draws in each of {options.Chains} chains"));
                    return Result(state, summaries, rule);
                }

                var worst = summaries.MaxBy(rule.Shortfall)!;
                needed = Math.Min(options.MaxDraws, drawn * rule.Shortfall(worst));
                progress.Limit((first + drawn) / (first + needed));
                count = Math.Clamp((int)Math.Max(drawn / 8.0, (needed - drawn) / 3), MinRound, MaxRound);
                count = Math.Min(count, options.MaxDraws - drawn);
                activity = Invariant($"{drawn} draws; {StoppingRule.Describe(worst)}");
            }

            state = sampler.Draw(state, count, progress.Next(count / Math.Max(needed - drawn, 1.3 * count), activity));
            save?.Invoke(state);
        }
    }

    private static SampleResult Result(SamplerState state, ParameterSummary[] summaries, StoppingRule rule)
    {
        var drawn = state.Chains[0].Draws.Length;
        var converged = state.Settled && summaries.All(rule.IsMet);
        List<string> warnings = converged ? [] : [state.Settled ? rule.Warning(summaries, drawn) : UnsettledWarning];
        var divergences = state.Chains.Sum(chain => chain.Divergences);
        var moves = (long)drawn * state.Thinning * state.Chains.Length;
        if (divergences > MaxDivergentShare * moves)
        {
            warnings.Add(Invariant($"{divergences} of {moves} trajectories diverged, so the draws may miss part of the posterior. ")
                + "Look for a jump or a sharp corner in a formula, narrow the priors, or compare with sample.method ensemble.");
        }

        return new()
        {
            Draws = [.. state.Chains.Select(chain => chain.Draws)],
            LogLikelihoods = [.. state.Chains.Select(chain => chain.LogLikelihoods)],
            Summaries = summaries,
            Converged = converged,
            AcceptanceRate = state.Chains.Average(chain => chain.Accepted) / drawn / state.Thinning,
            TransportMap = state.Tuning?.Metric.TransportMap,
            Divergences = divergences,
            Warnings = warnings,
        };
    }

    // With every parameter fixed the posterior is a point, which later stages can treat like any other sample.
    private static SampleResult WithoutParameters(IPosterior posterior, SampleOptions options) => new()
    {
        Draws = [.. Enumerable.Repeat<double[][]>([[]], options.Chains)],
        LogLikelihoods = [.. Enumerable.Repeat<double[]>([posterior.CreateLikelihood()([])], options.Chains)],
        Summaries = [],
        Converged = true,
        AcceptanceRate = 1,
    };
}
