using EpiFlow.Forecasts.Results;
using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Sampling;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration;

/// <summary>The settings of the stages that run once for each variant. Each key is its option's name in snake case.</summary>
internal sealed record StageOptions(FitOptions Fit, SampleOptions Sample, EvidenceOptions Evidence, ForecastOptions Forecast)
{
    public static StageOptions Read(Setting root) => new(
        ReadFit(root["fit"], new()),
        ReadSample(root["sample"], new()),
        ReadEvidence(root["evidence"], new()),
        ReadForecast(root["forecast"], new()));

    private static FitOptions ReadFit(Setting fit, FitOptions defaults) => defaults with
    {
        Method = fit.Only("method", "likelihood", "starts", "tolerance")["method"].Choice<FitMethod>(defaults.Method),
        Starts = fit["starts"].Integer(defaults.Starts, min: 1, max: 1000),
        Tolerance = fit["tolerance"].NumberAbove(0, defaults.Tolerance),
    };

    private static SampleOptions ReadSample(Setting sample, SampleOptions defaults) => defaults with
    {
        Method = sample.Only("method", "chains", "max_rhat", "min_ess", "max_draws")["method"].Choice<SampleMethod>(defaults.Method),
        Chains = sample["chains"].Integer(defaults.Chains, min: 4, max: 256),
        MaxRhat = sample["max_rhat"].NumberAbove(1, defaults.MaxRhat),
        MinEss = sample["min_ess"].Integer((int)defaults.MinEss, min: 1),
        MaxDraws = sample["max_draws"].Integer(defaults.MaxDraws, min: 20, max: 10_000_000),
    };

    private static EvidenceOptions ReadEvidence(Setting evidence, EvidenceOptions defaults) => defaults with
    {
        Method = evidence.Only("method")["method"].Choice<EvidenceMethod>(defaults.Method),
    };

    private static ForecastOptions ReadForecast(Setting forecast, ForecastOptions defaults) => defaults with
    {
        Periods = forecast.Only("periods", "draws", "scenarios")["periods"].Integer(defaults.Periods, min: 1, max: 1000),
        Draws = forecast["draws"].Integer(defaults.Draws, min: 20, max: 100_000),
        Scenarios = ScenarioSettings.Read(forecast["scenarios"]),
    };
}
