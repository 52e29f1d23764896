using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

internal enum Direction
{
    Level,
    Rising,
    Falling,
}

internal static class Directions
{
    /// <summary>
    /// A rise or a fall is claimed only if the latest value lies outside the forecast's 50% interval, and differs from its median in the
    /// figures that are shown.
    /// </summary>
    public static Direction DirectionOf(this SeriesReport series, double latest, Estimate forecast) =>
        series.About(latest) == series.About(forecast.Median) ? Direction.Level
        : latest < forecast.Q25 ? Direction.Rising
        : latest > forecast.Q75 ? Direction.Falling
        : Direction.Level;

    /// <summary>From the latest total to the forecast at <see cref="RegionFigures.Midway"/>; null where either is missing.</summary>
    public static Direction? Course(this RegionFigures figures) =>
        figures is { Series: { } series, Latest: { } latest, Midway: { } ahead } ? series.DirectionOf(latest, ahead.Value) : null;
}
