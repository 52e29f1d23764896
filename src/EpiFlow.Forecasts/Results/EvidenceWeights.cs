namespace EpiFlow.Forecasts.Results;

internal static class EvidenceWeights
{
    /// <summary>
    /// Each model's posterior probability, from equal prior ones. It means something only for models fitted to the same data.
    /// </summary>
    public static double[] Of(IReadOnlyList<double> logEvidences)
    {
        var greatest = logEvidences.DefaultIfEmpty().Max();
        var total = greatest + Math.Log(logEvidences.Sum(logEvidence => Math.Exp(logEvidence - greatest)));
        return [.. logEvidences.Select(logEvidence => Math.Exp(logEvidence - total))];
    }
}
