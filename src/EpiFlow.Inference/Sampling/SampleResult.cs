using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Sampling.Importance;
using EpiFlow.Inference.Sampling.Reparameterisation;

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

    /// <summary>How many trajectories after warm-up ended at a place too stiff to integrate.</summary>
    public long Divergences { get; init; }

    /// <summary>The coordinates in which the sampler moved, if it found any, so that the evidence need not find them again.</summary>
    [JsonPropertyName("straightening")]
    public TransportMap? TransportMap { get; init; }

    /// <summary>Null unless the draws were made by importance resampling. The acceptance rate is then its efficiency.</summary>
    public ImportanceSummary? Importance { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
