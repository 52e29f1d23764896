using System.Globalization;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>The steps that all variants share: from files to tidy tables, and from those to observations.</summary>
internal sealed class DataSteps
{
    private readonly Workspace _workspace;

    public DataSteps(Workspace workspace)
    {
        _workspace = workspace;
        var pipeline = workspace.Pipeline;
        var sources = workspace.Sources ?? new(pipeline.Data, workspace.Input, workspace.Cancellation);
        Ingest = new Step<IngestResult>(new StepName(Stage.Ingest), workspace)
        {
            Version = IngestStage.Version,
            DependsOn = dependencies =>
            {
                dependencies.AddAll(Dependencies.Leaves(DownloadSettings.Strip(pipeline.Root["sources"])));
                dependencies.Add("--as-of", pipeline.Overrides.AsOf?.ToString("O", CultureInfo.InvariantCulture) ?? "none");
                foreach (var file in sources.Files)
                {
                    dependencies.AddHash($"the file {file.Name}", file.Sha256);
                }
            },
            Run = (_, _) => sources.AsOf(pipeline.Overrides.AsOf),
            WarningsOf = result => result.Warnings,
        };
        Observe = new Step<ObserveResult>(new StepName(Stage.Observe), workspace)
        {
            Version = ObserveStage.Version,
            Needs = [Ingest],
            DependsOn = dependencies => dependencies.AddAll(ObserveSections.SelectMany(name => Dependencies.Leaves(pipeline.Root[name]))),
            Run = (_, _) => ObserveStage.Run(pipeline.Data, Ingest.Result),
            WarningsOf = result => result.Warnings,
        };
    }

    public static IReadOnlyList<string> ObserveSections { get; } = ["cohorts", "matrices", "observations", "window"];

    public Step<IngestResult> Ingest { get; }

    public Step<ObserveResult> Observe { get; }

    public IReadOnlyList<Step> All => [Ingest, Observe];

    /// <summary>Gets both results while storing nothing, and says how their checkpoints stand.</summary>
    public IReadOnlyList<StepStatus> Preview()
    {
        List<StepStatus> statuses = [];
        foreach (var step in All)
        {
            statuses.Add(step.Load());
            if (step.Checkpoint is null)
            {
                step.Compute(_workspace.ExecutionOf(step.Name.ToString()));
            }
        }

        return statuses;
    }
}
