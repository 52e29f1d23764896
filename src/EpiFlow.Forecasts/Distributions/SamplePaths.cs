namespace EpiFlow.Forecasts.Distributions;

/// <summary>
/// Equally likely futures of one series, from which totals, peaks and thresholds are worked out. Where regions are forecast together,
/// paths with the same index belong to the same future, so that adding them keeps the regions' correlation.
/// </summary>
/// <param name="ByHorizon">For each period ahead, the value on each path.</param>
internal sealed record SamplePaths(double[][] ByHorizon);
