using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Posteriors;
using EpiFlow.Inference.Sampling;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Stages;

/// <summary>One variant's steps from fit to forecast. They share nothing with another variant's, so they can run anywhere.</summary>
internal sealed class VariantSteps
{
    /// <exception cref="Models.ModelException">The model cannot work.</exception>
    public VariantSteps(Workspace workspace, Variant variant, ObserveResult data)
    {
        var pipeline = workspace.Pipeline;
        var options = workspace.Pipeline.Stages;
        Model = ModelReader.Read(variant, data);

        // The fit sees no input beyond the window, so that its key can leave those out.
        var inputs = Model.Definition.Inputs;
        var inWindow = Model.Definition with
        {
            Inputs = inputs.ToDictionary(input => input.Key, input => data.Fitted.Inputs.GetValueOrDefault(input.Key, input.Value)),
            Constants = Model.Definition.Constants.ToDictionary(each => each.Key, each =>
                data.Fitted.Constants.GetValueOrDefault(each.Key, each.Value)),
        };
        var series = data.Fitted.Series.Select((each, index) => each with { Position = pipeline.Data.Observations[index].Position })
            .ToList();
        Problem = new(inWindow, series);
        foreach (var scenario in options.Forecast.Scenarios)
        {
            scenario.Check(Problem.Model);
        }

        var forecast = options.Forecast with { Derived = Model.Derived };
        DerivedValues.Check(Problem.Model, Model.Derived);
        Fit = new Step<FitResult>(new StepName(Stage.Fit, variant.Name), workspace)
        {
            Version = 1,
            DependsOn = dependencies => dependencies
                .AddAll(Dependencies.Leaves("fit", options.Fit)).Add("seed", $"{pipeline.Seed}").AddWindow(data).AddModel(inWindow)
                .AddAveragedAscertainment(Problem.Model),
            Run = (execution, _) => Fitter.Fit(Problem, options.Fit, execution),
            WarningsOf = fit => fit.Warnings,
        };
        Sample = new Step<SampleResult>(new StepName(Stage.Sample, variant.Name), workspace)
        {
            Version = 1,
            Needs = [Fit],
            DependsOn = dependencies => dependencies.AddAll(Dependencies.Leaves("sample", options.Sample)),
            Run = (execution, partial) => partial.Resume<SamplerState, SampleResult>(
                (state, save) => Sampler.Sample(Problem.Posterior(Fit.Result), options.Sample, execution, state, save)),
            WarningsOf = sample => sample.Warnings,
            HasConverged = sample => sample.Converged,
        };
        Evidence = new Step<EvidenceResult>(new StepName(Stage.Evidence, variant.Name), workspace)
        {
            Version = 1,
            Needs = [Sample],
            DependsOn = dependencies => dependencies.AddAll(Dependencies.Leaves("evidence", options.Evidence)),
            Run = (execution, _) => EvidenceEstimator.Estimate(Problem.Posterior(Fit.Result), Sample.Result, options.Evidence, execution),
            WarningsOf = evidence => evidence.Warnings,
        };
        Forecast = new Step<ForecastResult>(new StepName(Stage.Forecast, variant.Name), workspace)
        {
            Version = 3,
            Needs = [Sample],
            DependsOn = dependencies => dependencies.AddAll(Dependencies.Leaves("forecast", options.Forecast))
                .AddAll(ScenarioSettings.Leaves(options.Forecast.Scenarios)).AddContent("model.derived", Model.Derived)
                .AddInputs(inputs).AddContent("the constants after the window", Model.Definition.Constants),
            Run = (execution, _) =>
                Forecaster.Forecast(new(Model.Definition, series), Fit.Result, Sample.Result, forecast, execution),
            WarningsOf = result => result.Warnings,
        };
    }

    public VariantModel Model { get; }

    public Problem Problem { get; }

    public Step<FitResult> Fit { get; }

    public Step<SampleResult> Sample { get; }

    public Step<EvidenceResult> Evidence { get; }

    public Step<ForecastResult> Forecast { get; }

    public IReadOnlyList<Step> All => [Fit, Sample, Evidence, Forecast];

    /// <summary>False once a step with a result has failed to converge.</summary>
    public bool Converged => All.All(step => step.Checkpoint?.Header.Converged ?? true);

    public VariantResult Result => new(Model, Fit.Result, Sample.Result, Evidence.Result, Forecast.Result);

    /// <summary>The variants' forecasts, mixed by their evidence. A lone variant needs none.</summary>
    public static ForecastResult Average(IReadOnlyList<VariantSteps> variants) => variants is [var only]
        ? only.Forecast.Result
        : ModelAverage.ByEvidence(
            [.. variants.Select(variant => variant.Forecast.Result)], [.. variants.Select(variant => variant.Evidence.Result.LogEvidence)]);

    /// <summary>The steps that <see cref="Average"/> needs.</summary>
    public IReadOnlyList<Step> ForEnsemble(Pipeline pipeline) => pipeline.Variants.Count == 1 ? [Forecast] : [Evidence, Forecast];

    /// <summary>The steps of every chosen variant. A mistake in any of their models is found here, before the first is fitted.</summary>
    public static IReadOnlyList<VariantSteps> Of(Workspace workspace, ObserveResult data) =>
        [.. workspace.Pipeline.Variants.Select(variant => new VariantSteps(workspace, variant, data))];
}
