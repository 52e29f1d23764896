using EpiFlow.Inference.Numerics;

namespace EpiFlow.Inference.Evidence;

internal static class EvidenceWeights
{
    /// <summary>
    /// Each model's posterior probability, from equal prior ones. It means something only for models fitted to the same data.
    /// </summary>
    public static double[] Of(IReadOnlyList<double> logEvidences)
    {
        var total = LogSum.Of(logEvidences);
        return [.. logEvidences.Select(logEvidence => Math.Exp(logEvidence - total))];
    }
}
