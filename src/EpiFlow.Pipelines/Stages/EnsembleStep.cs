using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages.Ensembles;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>The one step that needs every region.</summary>
internal static class EnsembleStep
{
    /// <summary>Leaves out the regions that have failed, so it is made once the others have been tried.</summary>
    public static Step<EnsembleResult> Of(Workspace workspace, IEnumerable<RegionSteps> all)
    {
        var pipeline = workspace.Pipeline;
        var regions = all.Where(region => region.Failure is null).ToList();
        var forecast = pipeline.Stages.Forecast;
        return new Step<EnsembleResult>(new StepName(Stage.Ensemble), workspace)
        {
            Version = EnsembleStage.Version,

            // A ready-made fit follows from the history alone, so this key can be known without one, as a backtest needs.
            Needs = [.. regions.SelectMany(region => region.Variants).SelectMany(variant => variant.ForEnsemble(pipeline))],
            DependsOn = dependencies =>
            {
                dependencies.Add("seed", $"{pipeline.Seed}").Add("forecast.periods", $"{forecast.Periods}")
                    .AddContent("ensemble", pipeline.Ensemble).AddContent("disease", pipeline.Disease)
                    .AddAll(ScenarioSettings.Leaves(forecast.Scenarios))
                    .Add("the version of the ready-made model", $"{SeriesFit.Version}").Add("the detail", $"{pipeline.NeedsDetail}")
                    .Add("the unit", $"{pipeline.Data.Observations[0].Per}");
                foreach (var region in regions)
                {
                    object?[] content = [region.Region, region.IsChosen, region.History, Rows(pipeline, region)];
                    dependencies.AddContent(region.Region is null ? "the counts" : $"the counts of {region.Region.Code}", content);
                }
            },
            Run = (execution, _) => new EnsembleStage(pipeline, execution).Run(regions.ConvertAll(region => Input(pipeline, region))),
        };
    }

    private static IReadOnlyList<ObservedHistory> Rows(Pipeline pipeline, RegionSteps region) =>
        pipeline is { Disease: not null, NeedsDetail: true } ? region.History.ByRow(region.Observe.Result) : [];

    private static EnsembleInput Input(Pipeline pipeline, RegionSteps region) => new(region.Region, region.History)
    {
        IsChosen = region.IsChosen,
        Fit = region.Disease?.Fit.Result.Fit,
        Converged = region.Converged,
        Rows = Rows(pipeline, region),
        OwnForecast = origin => region.Variants.Count == 0
            ? null
            : VariantSteps.Average(region.Variants).TotalsAfter(region.Observe.Result, origin, pipeline.Stages.Forecast.Periods),
    };
}
