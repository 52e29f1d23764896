namespace EpiFlow.Forecasts.Results;

/// <summary>The log evidence, which is the mean log-likelihood less the divergence of the posterior from the prior.</summary>
/// <param name="StdError">The Monte Carlo error; null for a method that has none.</param>
internal sealed record EvidenceResult(EvidenceMethod Method, double LogEvidence, double? StdError, double MeanLogLikelihood)
{
    public double KlDivergence => MeanLogLikelihood - LogEvidence;

    public IReadOnlyList<string> Warnings { get; init; } = [];
}
