using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Likelihood;

namespace EpiFlow.Inference.Fitting;

/// <summary>The mode of the posterior, and what the data say about the parameters there. Arrays follow the parameters' order.</summary>
internal sealed record FitResult
{
    public required double[] Map { get; init; }

    public required double LogLikelihood { get; init; }

    public required double LogPrior { get; init; }

    /// <summary>False where the search stopped short. Whether a run has converged is decided by its sample, and not by this.</summary>
    [JsonPropertyName("converged")]
    public required bool ReachedMode { get; init; }

    public required double[][] Fisher { get; init; }

    /// <summary>Each value times the square root of its Fisher information: at 100, a change of 1% is noticed by the data.</summary>
    public required double[] Sensitivities { get; init; }

    /// <summary>The steps that later stages use.</summary>
    public required Resolution Resolution { get; init; }

    /// <summary>How far the log-likelihood at those steps is from its value at much finer ones.</summary>
    public required double IntegrationError { get; init; }

    /// <summary>Every observation in the window beside the model.</summary>
    public required IReadOnlyList<FittedValue> Fitted { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
