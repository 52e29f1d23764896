namespace EpiFlow.Inference.Evidence;

internal enum EvidenceMethod
{
    Bridge,
    Thermodynamic,
    Laplace,
}

internal sealed record EvidenceOptions
{
    public EvidenceMethod Method { get; init; } = EvidenceMethod.Bridge;
}
