using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Sampling;
using EpiFlow.Pipelines.Stages.Modelling;

namespace EpiFlow.Pipelines.Stages;

/// <summary>One variant of the model, and what each stage made of it.</summary>
internal sealed record VariantResult(
    VariantModel Model, FitResult Fit, SampleResult Sample, EvidenceResult Evidence, ForecastResult Forecast)
{
    public string Name => Model.Name;

    public bool Converged => Sample.Converged;
}
