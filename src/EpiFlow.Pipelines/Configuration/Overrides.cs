using EpiFlow.Ingest.Values;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>Departures from the pipeline file. Any of them makes a run an experiment.</summary>
internal sealed record Overrides
{
    /// <summary>Each as <c>KEY=VALUE</c>.</summary>
    public IReadOnlyList<string> Assignments { get; init; } = [];

    /// <summary>The variants to run; empty for all.</summary>
    public IReadOnlyList<string> Variants { get; init; } = [];

    /// <summary>The regions to run, by code or name; empty for all.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    public DateOnly? AsOf { get; init; }

    public ulong? Seed { get; init; }

    public bool IsExperiment => AsOptions().Count > 0;

    public IReadOnlyList<string> AsOptions() =>
    [
        .. Assignments.Select(assignment => Secrets.Redact($"--set {assignment}")),
        .. Variants.Select(variant => $"--variant {variant}"),
        .. Regions.Select(region => $"--region {region}"),
        .. AsOf is { } date ? [$"--as-of {Figures.Text(date)}"] : Array.Empty<string>(),
        .. Seed is { } seed ? [$"--seed {seed}"] : Array.Empty<string>(),
    ];
}
