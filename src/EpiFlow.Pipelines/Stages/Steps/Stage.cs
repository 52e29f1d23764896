namespace EpiFlow.Pipelines.Stages.Steps;

internal enum Stage
{
    Ingest,
    Observe,
    Fit,
    Sample,
    Evidence,
    Forecast,
    Ensemble,
    Publish,
}

/// <summary>A stage for one variant, or with no variant a stage that all share.</summary>
internal sealed record StepName(Stage Stage, string? Variant = null)
{
    /// <summary>The region's code, for a step of one region among several.</summary>
    public string? Region { get; init; }

    public string StageName => Stage.ToString().ToLowerInvariant();

    public override string ToString() =>
        StageName + (Variant is null ? "" : $" {Variant}") + (Region is null ? "" : $" in {Region}");
}

internal enum Freshness
{
    Fresh,
    Stale,
    Missing,
}

/// <summary>Whether a step's result is up to date and, if not, why.</summary>
internal sealed record StepStatus(StepName Step, Freshness State, IReadOnlyList<string> Reasons)
{
    private const int MaxShown = 3;

    public string Reason =>
        string.Join("; ", Reasons.Take(MaxShown)) + (Reasons.Count > MaxShown ? $"; and {Reasons.Count - MaxShown} more" : "");
}
