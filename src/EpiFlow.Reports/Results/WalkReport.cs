using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Reports.Results;

/// <summary>The posterior of a random walk's curve, in the units in which the model's formulas use it.</summary>
/// <param name="Label">The walk in words.</param>
/// <param name="Knots">In order of date. The curve is straight between them.</param>
internal sealed record WalkReport(string Label, IReadOnlyList<WalkKnot> Knots);

internal sealed record WalkKnot(DateOnly Date, Estimate Value);
