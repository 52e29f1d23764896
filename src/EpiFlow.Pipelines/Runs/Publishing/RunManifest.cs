using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Sources.Releases;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>The content of <c>run.json</c>: how a run was made, and what it holds.</summary>
internal sealed record RunManifest
{
    public const string FileName = "run.json";
    public const int CurrentFormat = 1;

    public int Format { get; init; } = CurrentFormat;

    public required string Id { get; init; }

    public required string Version { get; init; }

    public required string Pipeline { get; init; }

    public required DateTimeOffset Published { get; init; }

    public required bool Converged { get; init; }

    public required ulong Seed { get; init; }

    public required IReadOnlyList<string> Variants { get; init; }

    /// <summary>What became of each region; null for a pipeline without regions.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<RegionOutcome>? Regions { get; init; }

    public required IReadOnlyList<string> Overrides { get; init; }

    /// <summary>The run that was current before, against which the workbook says what changed.</summary>
    public required string? PreviousRun { get; init; }

    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    /// <summary>Each variant's model as it was written, since the files may be edited later.</summary>
    public required IReadOnlyDictionary<string, JsonNode?> Models { get; init; }

    public required IReadOnlyList<InputFile> Inputs { get; init; }

    public required IReadOnlyList<StageTime> Stages { get; init; }

    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>What screening set aside, or kept with a caution.</summary>
    public IReadOnlyList<DataFinding> Findings { get; init; } = [];

    /// <summary>The sources that say how often they are due, from which a check can tell later that one is late.</summary>
    public IReadOnlyList<Feed> Feeds { get; init; } = [];

    /// <summary>The forecast and the verdict on it, in a sentence each, for an alert.</summary>
    public IReadOnlyList<string> Summary { get; init; } = [];

    /// <summary>The hash of each of the run's other files, by name.</summary>
    public required IReadOnlyDictionary<string, string> Files { get; init; }

    /// <summary>The hash of <see cref="DependsOn"/>. Runs with the same key hold the same results.</summary>
    public required string Key { get; init; }

    public required IReadOnlyDictionary<string, string?> DependsOn { get; init; }
}
