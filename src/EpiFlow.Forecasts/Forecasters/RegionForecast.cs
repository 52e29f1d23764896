using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>One forecaster's forecast of one region, in the series' own units.</summary>
/// <param name="Horizons">An estimate for each period after the origin, from the first.</param>
internal sealed record RegionForecast(IReadOnlyList<Estimate> Horizons)
{
    /// <summary>Null for a forecaster that gives quantiles alone.</summary>
    public SamplePaths? Paths { get; init; }
}
