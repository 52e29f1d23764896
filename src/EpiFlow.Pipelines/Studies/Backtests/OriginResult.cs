using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>What was forecast at one origin.</summary>
/// <param name="Fits">What became of each region and variant.</param>
/// <param name="Forecasts">Those of the variants, their average, the ensemble and its members, and the baselines.</param>
internal sealed record OriginResult(IReadOnlyList<OriginFit> Fits, IReadOnlyList<OriginForecast> Forecasts)
{
    public bool IsFinished => Fits.All(fit => fit.Status is FitStatus.Converged or FitStatus.Unconverged);
}

/// <summary>One model's forecast of one region's total.</summary>
/// <param name="Model">The variant, or what else made it.</param>
/// <param name="Region">Its code; null in a pipeline without regions.</param>
/// <param name="LastPeriodEnd">The end of the period before the first horizon.</param>
/// <param name="Horizons">From the first.</param>
internal sealed record OriginForecast(string Model, string? Region, DateOnly LastPeriodEnd, IReadOnlyList<Estimate> Horizons)
{
    public bool Converged { get; init; } = true;
}
