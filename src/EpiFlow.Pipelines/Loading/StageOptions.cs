using EpiFlow.Inference.Evidence;
using EpiFlow.Inference.Fitting;
using EpiFlow.Inference.Forecasting;
using EpiFlow.Inference.Sampling;
using EpiFlow.Pipelines.Settings;

namespace EpiFlow.Pipelines.Loading;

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
        Method = fit.Only("method", "starts", "tolerance")["method"].Choice<FitMethod>(defaults.Method),
        Starts = fit["starts"].Integer(defaults.Starts, least: 1, most: 1000),
        Tolerance = fit["tolerance"].NumberAbove(0, defaults.Tolerance),
    };

    private static SampleOptions ReadSample(Setting sample, SampleOptions defaults) => defaults with
    {
        Method = sample.Only("method", "chains", "max_rhat", "min_ess", "max_draws")["method"].Choice<SampleMethod>(defaults.Method),
        Chains = sample["chains"].Integer(defaults.Chains, least: 4, most: 256),
        MaxRhat = sample["max_rhat"].NumberAbove(1, defaults.MaxRhat),
        MinEss = sample["min_ess"].Integer((int)defaults.MinEss, least: 1),
        MaxDraws = sample["max_draws"].Integer(defaults.MaxDraws, least: 20, most: 10_000_000),
    };

    private static EvidenceOptions ReadEvidence(Setting evidence, EvidenceOptions defaults) => defaults with
    {
        Method = evidence.Only("method")["method"].Choice<EvidenceMethod>(defaults.Method),
    };

    private static ForecastOptions ReadForecast(Setting forecast, ForecastOptions defaults) => defaults with
    {
        Periods = forecast.Only("periods", "draws", "scenarios")["periods"].Integer(defaults.Periods, least: 1, most: 1000),
        Draws = forecast["draws"].Integer(defaults.Draws, least: 20, most: 100_000),
        Scenarios = ScenarioSettings.Read(forecast["scenarios"]),
    };
}
