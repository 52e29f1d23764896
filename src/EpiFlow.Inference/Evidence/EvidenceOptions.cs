using EpiFlow.Forecasts.Results;

namespace EpiFlow.Inference.Evidence;

internal sealed record EvidenceOptions
{
    public EvidenceMethod Method { get; init; } = EvidenceMethod.Bridge;
}
