using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>The last stage, whose checkpoint is the published run. Repeating it, even after a crash, publishes nothing twice.</summary>
internal sealed class PublishStep(Workspace workspace, RunSteps steps, bool promote)
{
    private readonly RunStore _runs = new(workspace.Output);
    private readonly RunWriter _writer = new(workspace, steps);

    public static StepName Name { get; } = new(Stage.Publish);

    public IEnumerable<Step> Steps => steps.All;

    public StepStatus Status()
    {
        var dependencies = DependsOn();
        var current = _runs.Current();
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
        var dependencies = DependsOn();
        var current = _runs.Current();
        var found = force ? null : Published(dependencies.Key, current);
        var run = found ?? _runs.Add(folder => _writer.Write(folder, dependencies, current));
        var advance = run.Id != current?.Id && ShouldBecomeCurrent(current);
        if (advance)
        {
            _runs.MakeCurrent(run);
        }

        return new(run.Id, _runs.FolderOf(run.Id), advance || run.Id == current?.Id, found is null || advance)
        {
            Result = () => _writer.ResultOf(steps.Chosen.First(region => region.Failure is null), run.Id, run.Published),
        };
    }

    private bool ShouldBecomeCurrent(RunManifest? current) => !workspace.LeavesCurrentRun
        && steps.Converged && (promote || current is null || !workspace.Pipeline.Overrides.IsExperiment);

    /// <summary>A workbook says what changed since the run before it, so an old run can become current only after that same one.</summary>
    private RunManifest? Published(string key, RunManifest? current) => _runs.WithKey(key)
        .OrderByDescending(run => run.Id == current?.Id)
        .Where(run => run.Id == current?.Id || run.PreviousRun == current?.Id || !ShouldBecomeCurrent(current))
        .FirstOrDefault(_runs.IsWhole);

    private Dependencies DependsOn()
    {
        var dependencies = new Dependencies()
            .Add("the version of EpiFlow", ProductVersion.Text).AddAll(_writer.Settings()).AddHubRules(workspace)
            .AddAll(RegionOutcome.Of(steps).Select(region => ($"the status of {region.Code}", $"{region.Status} {region.Reason}".Trim())));
        foreach (var model in steps.Chosen.First(region => region.Failure is null).Variants.Select(variant => variant.Model))
        {
            var labels = model.Parameters.Select(each => new[] { each.Label, each.Unit }).Where(both => both is not ["", ""]);
            dependencies.AddContent($"the wording of {model.Name}", new object[] { model.Description, model.ClassLabels, labels });
        }

        // A report must complain once its source is late, although nothing else has changed.
        foreach (var feed in steps.LateFeeds)
        {
            dependencies.Add($"the lateness of {feed.Source}", "late");
        }

        return Steps.Aggregate(dependencies, (all, step) => all.AddHash($"the result of {step.Name}", step.Fingerprint));
    }
}
