using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Diagnostics;
using static System.FormattableString;

namespace EpiFlow.Inference.Sampling;

/// <summary>Judges the draws against the targets for R-hat and effective sample size.</summary>
internal sealed class StoppingRule(IReadOnlyList<string> names, SampleOptions options, Execution execution)
{
    /// <summary>Every parameter's summary.</summary>
    /// <param name="chains">Parameter values by chain, iteration and parameter.</param>
    public ParameterSummary[] Summarise(double[][][] chains)
    {
        var summaries = new ParameterSummary[names.Count];
        var summariser = new Summariser(chains.Length, chains[0].Length);
        execution.For(names.Count, () => summariser, (worker, i) =>
            summaries[i] = worker.Summarise(names[i], [.. chains.Select(chain => Array.ConvertAll(chain, draw => draw[i]))]));
        return summaries;
    }

    public bool IsMet(ParameterSummary summary) => summary.Rhat < options.MaxRhat && MinEss(summary) >= options.MinEss;

    /// <summary>About how many times as many draws a parameter needs: R-hat less 1 falls as the effective size grows.</summary>
    public double Shortfall(ParameterSummary summary) =>
        Math.Max(options.MinEss / MinEss(summary), (summary.Rhat - 1) / (options.MaxRhat - 1));

    public static string Describe(ParameterSummary summary) =>
        Invariant($"{summary.Name} has R-hat {summary.Rhat:0.000} and effective size {MinEss(summary):0}");

    public string Warning(IReadOnlyList<ParameterSummary> summaries, int draws) =>
        Invariant($"Sampling stopped at its cap of {draws} draws in each chain with {summaries.Count(s => !IsMet(s))} of {names.Count} ")
        + $"parameters unconverged. At worst, {Describe(summaries.MaxBy(Shortfall)!)}, "
        + Invariant($"where under {options.MaxRhat} and at least {options.MinEss} are needed. ")
        + "Raise sample.max_draws, or narrow the priors of parameters that the data cannot tell apart.";

    private static double MinEss(ParameterSummary summary) => Math.Min(summary.EssBulk, summary.EssTail);
}
