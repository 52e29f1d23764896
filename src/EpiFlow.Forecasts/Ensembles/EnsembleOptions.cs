namespace EpiFlow.Forecasts.Ensembles;

/// <summary>How members are combined.</summary>
internal sealed record EnsembleOptions
{
    /// <summary>The number of sample paths: 1,000 by default, and at least 1.</summary>
    public int Paths { get; init; } = 1000;

    /// <summary>Fixed weights of 0 or more, by member's name. By default, weights follow the members' records.</summary>
    public IReadOnlyDictionary<string, double>? Weights { get; init; }
}
