using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>The last stage, whose checkpoint is the published run. Repeating it, even after a crash, publishes nothing twice.</summary>
internal sealed class PublishStep(Workspace workspace, DataSteps data, IReadOnlyList<VariantSteps> variants, bool promote)
{
    private readonly RunStore _runs = new(workspace.Output);

    public static StepName Name { get; } = new(Stage.Publish);

    public IEnumerable<Step> Steps => data.All.Concat(variants.SelectMany(variant => variant.All));

    public StepStatus Status()
    {
        var (dependencies, current) = (DependsOn(), _runs.Current());
        var published = Published(dependencies.Key, current);
        if (published is not null && (published.Id == current?.Id || !ShouldBecomeCurrent(current)))
        {
            return new(Name, Freshness.Fresh, []);
        }

        string[] waiting = Steps.Any(step => step.Checkpoint is null) ? ["earlier stages must run first"] : [];
        return published is not null ? new(Name, Freshness.Stale, [$"run {published.Id} is not yet the current one"])
            : current is null ? new(Name, Freshness.Missing, ["there is no current run"])
            : current.Key == dependencies.Key ? new(Name, Freshness.Stale, [$"files of run {current.Id} are missing or altered"])
            : new(Name, Freshness.Stale, [.. dependencies.ChangesSince(current.DependsOn), .. waiting]);
    }

    /// <summary>Finds or writes the run that holds these results, and makes it current if it should be.</summary>
    public PublishedRun Publish(bool force)
    {
        var (dependencies, current) = (DependsOn(), _runs.Current());
        var found = force ? null : Published(dependencies.Key, current);
        var run = found ?? _runs.Add(folder => Write(folder, dependencies, current));
        var advance = run.Id != current?.Id && ShouldBecomeCurrent(current);
        if (advance)
        {
            _runs.MakeCurrent(run);
        }

        return new(run.Id, _runs.FolderOf(run.Id), advance || run.Id == current?.Id, found is null || advance)
        {
            Result = () => Result(run.Id, run.Published, previous: null),
        };
    }

    private static StageTime TimeOf(Step step) =>
        new(step.Name.StageName, step.Name.Variant, step.Checkpoint!.Header.Seconds, Reused: !step.WasComputed);

    private bool ShouldBecomeCurrent(RunManifest? current) => !workspace.LeavesCurrentRun
        && variants.All(variant => variant.Converged) && (promote || current is null || !workspace.Pipeline.Overrides.IsExperiment);

    /// <summary>A workbook says what changed since the run before it, so an old run can become current only after that same one.</summary>
    private RunManifest? Published(string key, RunManifest? current) => _runs.WithKey(key)
        .OrderByDescending(run => run.Id == current?.Id)
        .FirstOrDefault(run => (run.Id == current?.Id || run.PreviousRun == current?.Id || !ShouldBecomeCurrent(current)) && _runs.IsWhole(run));

    private Dependencies DependsOn()
    {
        var dependencies = new Dependencies().Add("the version of EpiFlow", ProductVersion.Text).AddAll(Settings()).AddHubRules(workspace);
        foreach (var model in variants.Select(variant => variant.Model))
        {
            var labels = model.Parameters.Select(each => new[] { each.Label, each.Unit }).Where(both => both is not ["", ""]);
            dependencies.AddContent($"the wording of {model.Name}", new object[] { model.Description, model.ClassLabels, labels });
        }

        return Steps.Aggregate(dependencies, (all, step) => all.AddHash($"the result of {step.Name}", step.Fingerprint));
    }

    private IEnumerable<(string Name, string Value)> Settings()
    {
        var (pipeline, stages) = (workspace.Pipeline, workspace.Pipeline.Stages);
        return
        [
            ("title", pipeline.Title),
            ("synthetic", pipeline.Synthetic ? "true" : "false"),
            ("seed", $"{pipeline.Seed}"),
            .. pipeline.Data.Sources.SelectMany(source => source.Download?.Describe($"sources.{source.Name}") ?? []),
            .. Dependencies.Leaves(DownloadSettings.Strip(pipeline.Root["sources"])),
            .. DataSteps.ObserveSections.Append("publish").SelectMany(section => Dependencies.Leaves(pipeline.Root[section])),
            .. Dependencies.Leaves("fit", stages.Fit),
            .. Dependencies.Leaves("sample", stages.Sample),
            .. Dependencies.Leaves("evidence", stages.Evidence),
            .. Dependencies.Leaves("forecast", stages.Forecast),
            .. ScenarioSettings.Leaves(stages.Forecast.Scenarios),
            .. ScenarioSettings.Wording(stages.Forecast.Scenarios),
        ];
    }

    private RunResult Result(string id, DateTimeOffset published, RunManifest? previous)
    {
        var pipeline = workspace.Pipeline;
        return new()
        {
            Id = id,
            Published = published,
            Version = ProductVersion.Text,
            Pipeline = pipeline.Name,
            Title = pipeline.Title,
            Synthetic = pipeline.Synthetic,
            Seed = pipeline.Seed,
            Settings = Settings().DistinctBy(setting => setting.Name).ToDictionary(),
            Overrides = pipeline.Overrides.AsOptions(),
            Hub = pipeline.Hub,
            Sources = pipeline.Data.Sources,
            Series = pipeline.Data.Observations,
            Ingested = data.Ingest.Result,
            Observed = data.Observe.Result,
            Variants = [.. variants.Select(variant => variant.Result)],
            Scenarios = pipeline.Stages.Forecast.Scenarios,
            PreviousFolder = previous is not null && _runs.IsWhole(previous) ? _runs.FolderOf(previous.Id) : null,
            Stages = [.. Steps.Select(TimeOf)],
            Warnings = [.. Steps.SelectMany(step => step.Warnings)],
        };
    }

    private RunManifest Write(string folder, Dependencies dependencies, RunManifest? previous)
    {
        var (pipeline, now, started) = (workspace.Pipeline, workspace.Time.GetUtcNow(), workspace.Time.GetTimestamp());
        var result = Result(_runs.NewId(now, dependencies.Key), now, previous);
        var report = ReportWriter.Write(result, folder);
        var forecasts = HubPublishing.ForecastsOf(report, region: null);
        var submission = HubPublishing.Prepare(workspace, report.WindowEnd, report.Series[0].PeriodDays, forecasts);
        submission?.Write(folder);
        workspace.Cancellation.ThrowIfCancellationRequested();
        return new()
        {
            Id = result.Id,
            Version = result.Version,
            Pipeline = result.Pipeline,
            Published = result.Published,
            Converged = result.Converged,
            Seed = result.Seed,
            Variants = [.. result.Variants.Select(variant => variant.Name)],
            Overrides = result.Overrides,
            PreviousRun = previous?.Id,
            Settings = result.Settings,
            Models = pipeline.Variants.ToDictionary(variant => variant.Name, variant => variant.Model.ToJson()),
            Inputs = [.. result.Ingested.Sources.SelectMany(source => source.Files).Distinct()],
            Stages = [.. result.Stages, new(Name.StageName, null, workspace.Time.GetElapsedTime(started).TotalSeconds, Reused: false)],
            Warnings = [.. result.Warnings, .. submission?.Warnings ?? []],
            Files = FileHashes.Under(folder),
            Key = dependencies.Key,
            DependsOn = dependencies.Values,
        };
    }
}
