using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports;
using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Writes a run's files from its steps' results, and the manifest that says how they were made.</summary>
internal sealed class RunWriter(Workspace workspace, RunSteps steps)
{
    private static readonly string[] OtherSections = ["publish", "regions", "disease", "outcome", "leading", "ensemble"];

    private readonly RunStore _runs = new(workspace.Output);

    private Dictionary<string, string> SettingsByKey => field ??= Settings().DistinctBy(setting => setting.Name).ToDictionary();

    /// <summary>Every setting in force by its dotted key, with the stages' defaults, and without the model.</summary>
    public IEnumerable<(string Name, string Value)> Settings()
    {
        var pipeline = workspace.Pipeline;
        var stages = pipeline.Stages;
        return
        [
            ("title", pipeline.Title),
            ("synthetic", pipeline.Synthetic ? "true" : "false"),
            ("seed", $"{pipeline.Seed}"),
            .. pipeline.Data.Sources.SelectMany(source => source.Download?.Describe($"sources.{source.Name}") ?? []),
            .. Dependencies.Leaves(DownloadSettings.Strip(pipeline.Root["sources"])),
            .. DataSteps.ObserveSections.Concat(OtherSections).SelectMany(section => Dependencies.Leaves(pipeline.Root[section])),
            .. Dependencies.Leaves("fit", stages.Fit),
            .. Dependencies.Leaves("sample", stages.Sample),
            .. Dependencies.Leaves("evidence", stages.Evidence),
            .. Dependencies.Leaves("forecast", stages.Forecast),
            .. ScenarioSettings.Leaves(stages.Forecast.Scenarios),
            .. ScenarioSettings.Wording(stages.Forecast.Scenarios),
        ];
    }

    /// <summary>What one region found, or the one place of a pipeline without regions.</summary>
    public RunResult ResultOf(RegionSteps region, string id, DateTimeOffset published)
    {
        var pipeline = workspace.Pipeline;
        var ensemble = steps.Ensemble?.Result;
        return new()
        {
            Id = id,
            Published = published,
            Version = ProductVersion.Text,
            Pipeline = pipeline.Name,
            Title = pipeline.Title,
            Synthetic = pipeline.Synthetic,
            Seed = pipeline.Seed,
            Settings = SettingsByKey,
            Overrides = pipeline.Overrides.AsOptions(),
            Hub = pipeline.Hub,
            Sources = pipeline.Data.Sources,
            Series = pipeline.Data.Observations,
            Ingested = region.Sources,
            Observed = region.Observe.Result,
            Variants = [.. region.Variants.Select(variant => variant.Result)],
            Ensemble = ensemble?.Of(region.Region?.Code),
            Origin = ensemble?.LastPeriodEnd ?? region.Observe.Result.End,
            Subject = pipeline.Subject,
            Thresholds = pipeline.Thresholds,
            Scenarios = pipeline.Stages.Forecast.Scenarios,
            Feeds = steps.Feeds,
            UnusedSources =
            [
                .. pipeline.Data.Sources.Where(source => SourceSettings.Series.Contains(source.Kind)).Select(source => source.Name)
                    .Except(pipeline.Data.CountedSources),
            ],
            Warnings = [.. steps.HasRegions ? region.Warnings : steps.All.SelectMany(step => step.Warnings)],
        };
    }

    public RunManifest Write(string folder, Dependencies dependencies, RunManifest? previous)
    {
        var pipeline = workspace.Pipeline;
        var now = workspace.Time.GetUtcNow();
        var started = workspace.Time.GetTimestamp();
        var id = _runs.NewId(now, dependencies.Key);
        var previousFolder = previous is not null && _runs.IsWhole(previous) ? _runs.FolderOf(previous.Id) : null;
        var archive = ForecastArchive.Update(workspace.Output);
        var (submission, summary) = WriteReports(folder, region => ResultOf(region, id, now) with
        {
            PreviousFolder = previousFolder,
            TrackRecordOf = report => archive.RecordOf(report, region.Region?.Code),
        });
        submission?.Write(folder);
        workspace.Cancellation.ThrowIfCancellationRequested();
        var warnings = steps.HasRegions
            ? steps.Data.Ingest.Warnings.Concat(RegionWarnings.Of(steps))
            : steps.All.SelectMany(step => step.Warnings);
        var publishing = new StageTime(
            PublishStep.Name.StageName, null, workspace.Time.GetElapsedTime(started).TotalSeconds, Reused: false);
        return new()
        {
            Id = id,
            Version = ProductVersion.Text,
            Pipeline = pipeline.Name,
            Published = now,
            Converged = steps.Converged,
            Seed = pipeline.Seed,
            Variants = pipeline.Disease is null ? [.. pipeline.Variants.Select(variant => variant.Name)] : [Variant.Base],
            Regions = steps.HasRegions ? RegionOutcome.Of(steps) : null,
            Overrides = pipeline.Overrides.AsOptions(),
            PreviousRun = previous?.Id,
            Settings = SettingsByKey,
            Models = pipeline.Variants.ToDictionary(variant => variant.Name, variant => variant.Model.ToJson()),
            Inputs = [.. steps.Data.Ingest.Result.Sources.SelectMany(source => source.Files).Distinct()],
            Stages = [.. steps.All.Select(TimeOf), publishing],
            Warnings = [.. warnings, .. submission?.Warnings ?? []],
            Findings = [.. steps.Chosen.Where(region => region.Failure is null).SelectMany(region => region.Observe.Result.Findings)],
            Feeds = steps.Feeds,
            Summary = summary,
            Files = FileHashes.Under(folder),
            Key = dependencies.Key,
            DependsOn = dependencies.Values,
        };
    }

    private static StageTime TimeOf(Step step) =>
        new(step.Name.StageName, step.Name.Variant, step.Checkpoint!.Header.Seconds, Reused: !step.WasComputed)
        {
            Region = step.Name.Region,
        };

    /// <returns>The submission to a hub that the reports make, if the pipeline names one, and their headlines.</returns>
    private (HubSubmission? Submission, IReadOnlyList<string> Summary) WriteReports(string folder, Func<RegionSteps, RunResult> resultOf)
    {
        List<(string? Region, RunReport Report)> places;
        IReadOnlyList<string> summary;
        if (steps.HasRegions)
        {
            var regional = ReportRegions.Describe(steps, resultOf);
            PublishedFiles.Write(regional, folder);
            summary = RunHeadlines.Of(regional);

            // A forecast that is not to be trusted stays out of the hub, unless the ensemble has done without that model.
            places =
            [
                .. from region in regional.Locations
                   where region.Report is not null && (region.IsOk || region.Report.Ensemble is not null)
                   select ((string?)region.Place.Code, region.Report),
            ];
        }
        else
        {
            places = [(null, ReportWriter.Write(resultOf(steps.Regions[0]), folder))];
            summary = RunHeadlines.Of(places[0].Report);
        }

        var result = resultOf(steps.Chosen.First(region => region.Failure is null));
        var forecasts = places.SelectMany(place => HubPublishing.ForecastsOf(place.Report, place.Region));
        var hasEnsemble = workspace.Pipeline.Ensemble is not null;
        return (HubPublishing.Prepare(workspace, result.Origin, result.Observed.PeriodDays(), forecasts, hasEnsemble), summary);
    }
}
