namespace EpiFlow.Inference.Sampling;

/// <summary>Draws from the posterior after warm-up, and how far they can be trusted.</summary>
internal sealed record SampleResult
{
    /// <summary>Parameter values by chain, iteration and parameter.</summary>
    public required double[][][] Draws { get; init; }

    /// <summary>The log-likelihood by chain and iteration.</summary>
    public required double[][] LogLikelihoods { get; init; }

    public required IReadOnlyList<ParameterSummary> Summaries { get; init; }

    /// <summary>False where sampling stopped at its cap.</summary>
    public required bool Converged { get; init; }

    public required double AcceptanceRate { get; init; }

    /// <summary>The coordinates in which the sampler moved, if it found any, so that the evidence need not find them again.</summary>
    public Straightening? Straightening { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}

internal sealed record ParameterSummary(
    string Name, double Mean, double Sd, double Q05, double Q50, double Q95, double Rhat, double EssBulk, double EssTail);
