using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>One forecaster's forecast of one region, in the series' own units.</summary>
/// <param name="Horizons">An estimate for each period after the origin, from the first.</param>
internal sealed record RegionForecast(IReadOnlyList<Estimate> Horizons)
{
    /// <summary>Null for a forecaster that gives quantiles alone.</summary>
    public SamplePaths? Paths { get; init; }

    /// <summary>For each horizon, how the forecaster fared in hindcasts within the same vintage. Null where it makes none.</summary>
    public IReadOnlyList<PastError>? Record { get; init; }
}

/// <param name="MeanAbsolute">The mean absolute error in log(1 + count), with recent errors counting most.</param>
/// <param name="Weeks">How many weeks of errors that mean is worth.</param>
internal sealed record PastError(double MeanAbsolute, double Weeks);
