using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Ensembles;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Results;

/// <summary>All that one run found, and all that is needed to say how.</summary>
internal sealed record RunResult
{
    /// <summary>The name of the run's folder.</summary>
    public required string Id { get; init; }

    public required DateTimeOffset Published { get; init; }

    /// <summary>The version of EpiFlow.</summary>
    public required string Version { get; init; }

    public required string Pipeline { get; init; }

    public required string Title { get; init; }

    /// <summary>Whether the data are made up, which the workbook must say.</summary>
    public required bool Synthetic { get; init; }

    public required ulong Seed { get; init; }

    /// <summary>Every setting in force by its dotted key, with the stages' defaults, and without the model.</summary>
    public required IReadOnlyDictionary<string, string> Settings { get; init; }

    /// <summary>The options that made this run an experiment, such as <c>--set window.periods=8</c>.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    public required HubSettings Hub { get; init; }

    /// <summary>The sources and the observed series, as the pipeline file describes them.</summary>
    public IReadOnlyList<SourceSettings> Sources { get; init; } = [];

    public IReadOnlyList<SeriesSettings> Series { get; init; } = [];

    public required IngestResult Ingested { get; init; }

    public required ObserveResult Observed { get; init; }

    /// <summary>In the pipeline file's order. All were fitted to the same data.</summary>
    public required IReadOnlyList<VariantResult> Variants { get; init; }

    /// <summary>What the ensemble stage found for this place; null where the pipeline has no such stage.</summary>
    public RegionEnsemble? Ensemble { get; init; }

    /// <summary>The end of the period from which the ensemble forecasts. It is after the window's end if only this region lags.</summary>
    public DateOnly Origin { get; init; }

    /// <summary>What is counted and where, as far as the pipeline file says.</summary>
    public Subject Subject { get; init; } = new();

    public IReadOnlyList<Scenario> Scenarios { get; init; } = [];

    /// <summary>The folder of the run that was current before this one, if any.</summary>
    public string? PreviousFolder { get; init; }

    public IReadOnlyList<Threshold> Thresholds { get; init; } = [];

    /// <summary>Scores the forecasts that were published before against the data of this run's report.</summary>
    public Func<RunReport, TrackRecord> TrackRecordOf { get; init; } = _ => TrackRecord.Empty;

    /// <summary>The warnings of every stage; those of a variant start with its name.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The sources that say how often they are due.</summary>
    public IReadOnlyList<Feed> Feeds { get; init; } = [];

    /// <summary>The sources of counts that are read but reach no forecast.</summary>
    public IReadOnlyList<string> UnusedSources { get; init; } = [];
}

/// <param name="Stage">The stage's name, in lower case.</param>
/// <param name="Variant">Null for a stage that all variants share.</param>
/// <param name="Seconds">How long it took when it was computed.</param>
/// <param name="Reused">Whether this run took it from a checkpoint.</param>
internal sealed record StageTime(string Stage, string? Variant, double Seconds, bool Reused)
{
    /// <summary>The region's code, for a step of one region among several.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Region { get; init; }
}
