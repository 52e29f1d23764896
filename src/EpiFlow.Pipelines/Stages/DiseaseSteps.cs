using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>
/// The ready-made model's one step in a region. Weighting a fixed design of parameter sets is its fit, its sample and its evidence at
/// once; its forecast borrows from other regions, and so belongs to the ensemble stage.
/// </summary>
internal sealed class DiseaseSteps(Workspace workspace, ObservedHistory history)
{
    public Step<DiseaseFit> Fit { get; } = new(new StepName(Stage.Fit, Variant.Base), workspace)
    {
        Version = SeriesFit.Version,
        DependsOn = dependencies => dependencies
            .AddContent("disease", workspace.Pipeline.Disease!)
            .Add("the unit", $"{workspace.Pipeline.Data.Observations[0].Per}")
            .AddContent("the counts", history with { Region = history.Region with { EarlierReleases = [] } }),
        Run = (_, _) => new DiseaseFit(history.Fit(workspace.Pipeline)),
    };
}

/// <param name="Fit">Null where the region has no value to fit.</param>
internal sealed record DiseaseFit(SeriesFit? Fit);
