using System.Globalization;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>The steps that all variants share: from files to tidy tables, and from those to observations.</summary>
internal sealed class DataSteps
{
    public DataSteps(Workspace workspace)
    {
        var pipeline = workspace.Pipeline;
        var sources = workspace.Sources ?? workspace.OpenSources();
        var issued = workspace.Release?.Issued;
        Ingest = new Step<IngestResult>(new StepName(Stage.Ingest), workspace)
        {
            Version = IngestStage.Version,
            DependsOn = dependencies =>
            {
                dependencies.AddAll(Dependencies.Leaves(DownloadSettings.Strip(pipeline.Root["sources"])));
                dependencies.Add("--as-of", pipeline.Overrides.AsOf?.ToString("O", CultureInfo.InvariantCulture) ?? "none");
                dependencies.AddAll(issued is null ? [] : [("the vintage", Figures.Text(issued.Value))]);
                foreach (var file in sources.Files)
                {
                    dependencies.AddHash($"the file {file.Name}", file.Sha256);
                }
            },
            Run = (_, _) => issued is not null ? sources.AsIssued(workspace.Release!) : sources.AsOf(pipeline.Overrides.AsOf),
            WarningsOf = result => result.Warnings,
        };
        Observe = new Step<ObserveResult>(new StepName(Stage.Observe), workspace)
        {
            Version = ObserveStage.Version,
            Needs = [Ingest],
            DependsOn = dependencies => dependencies.AddAll(ObserveSettings(pipeline)),
            Run = (_, _) => ObserveStage.Run(pipeline.Data, Ingest.Result),
            WarningsOf = result => result.Warnings,
        };
    }

    public static IReadOnlyList<string> ObserveSections { get; } =
        ["cohorts", "matrices", "observations", "window", "population", "screening"];

    public Step<IngestResult> Ingest { get; }

    public Step<ObserveResult> Observe { get; }

    public IReadOnlyList<Step> All => [Ingest, Observe];

    /// <summary>Gets both results while storing nothing, and says how their checkpoints stand.</summary>
    public IReadOnlyList<StepStatus> Preview() => [.. All.Select(step => step.Preview())];

    /// <summary>The settings that turn tidy tables into observations, by dotted key.</summary>
    public static IEnumerable<(string Name, string Value)> ObserveSettings(Pipeline pipeline) =>
        ObserveSections.SelectMany(name => Dependencies.Leaves(pipeline.Root[name]))
            .Concat(pipeline.Disease is null ? [] : [("the model", "ready-made")]);
}
