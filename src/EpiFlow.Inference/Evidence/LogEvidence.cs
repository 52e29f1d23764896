namespace EpiFlow.Inference.Evidence;

/// <summary>What a method makes of the log evidence.</summary>
/// <param name="StdError">Null for a method whose error is not that of a Monte Carlo estimate.</param>
internal sealed record LogEvidence(double Value, double? StdError)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];
}
