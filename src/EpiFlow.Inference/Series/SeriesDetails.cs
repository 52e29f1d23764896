using EpiFlow.Forecasts.Results;

namespace EpiFlow.Inference.Series;

/// <summary>
/// What the ready-made model says of one region's past and present. Days count from the origin, so all are 0 or less, and
/// <c>Dated(vintage.LastPeriodEnd)</c> gives their dates. They begin with the region's first count above zero.
/// </summary>
/// <param name="Parameters">Those that matter for this region and disease.</param>
/// <param name="Fitted">
/// Each count, as corrected, beside its forecast from the period before, in the series' units. The series' name is empty.
/// </param>
/// <param name="Nowcast">S, E, I and R in people, in the latest periods. Empty without a population and the outcomes per infection.</param>
/// <param name="Growth">At the end of each of the latest periods, given all the data.</param>
/// <param name="LogEvidence">Null where the region was not fitted.</param>
internal sealed record SeriesDetails(
    IReadOnlyList<ParameterEstimate> Parameters,
    IReadOnlyList<FittedValue> Fitted,
    IReadOnlyList<ClassEstimate> Nowcast,
    IReadOnlyList<GrowthEstimate> Growth,
    double? LogEvidence)
{
    /// <summary>For the newest periods, newest first, the share of the final count that was taken to be in.</summary>
    public IReadOnlyList<double> Completeness { get; init; } = [];
}

/// <summary>A parameter of the ready-made model. Its draws are weighted, and form no chains, so R-hat is given as 1.</summary>
/// <param name="Label">What it is, in words.</param>
/// <param name="Prior">Its prior, summarised over the same draws.</param>
/// <param name="Posterior">Its name and posterior. The effective sample sizes are those of the weights.</param>
internal sealed record ParameterEstimate(string Label, ParameterSummary Prior, ParameterSummary Posterior);
