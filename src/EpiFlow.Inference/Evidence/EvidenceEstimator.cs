using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using static System.FormattableString;

namespace EpiFlow.Inference.Evidence;

/// <summary>Estimates the evidence, the likelihood's mean over the prior, by the chosen method.</summary>
internal static class EvidenceEstimator
{
    private const double LargeError = 0.3;

    public static EvidenceResult Estimate(IPosterior posterior, SampleResult sample, EvidenceOptions options, Execution execution)
    {
        var meanLogLikelihood = sample.LogLikelihoods.Average(chain => chain.Average());
        var evidence = options.Method switch
        {
            _ when posterior.Parameters.Count == 0 => new(meanLogLikelihood, 0),
            EvidenceMethod.Thermodynamic => new ThermodynamicIntegration(posterior, execution).Estimate(),
            EvidenceMethod.Laplace => new TruncatedLaplace(posterior, execution).Estimate(),

            // Importance sampling is the bridge that rests on the proposal's draws alone, and those have already been evaluated.
            _ when sample.Importance is { } importance => new LogEvidence(importance.LogEvidence, importance.StdError),
            _ => new BridgeSampling(posterior, sample, execution).Estimate(),
        };

        List<string> warnings = [.. evidence.Warnings];
        if (evidence.StdError > LargeError)
        {
            warnings.Add(
                Invariant($"The log evidence's standard error is {evidence.StdError:0.00}, too large to rank close variants. ")
                + (options.Method == EvidenceMethod.Bridge
                    ? "Raise sample.min_ess, or use evidence.method thermodynamic."
                    : "Compare it with evidence.method bridge."));
        }

        execution.Report(1, "done");
        return new(options.Method, evidence.Value, evidence.StdError, meanLogLikelihood) { Warnings = warnings };
    }
}
