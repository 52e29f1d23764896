using EpiFlow.Forecasts.Distributions;
using EpiFlow.Inference.Series;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Stages.Regions;

namespace EpiFlow.Pipelines.Stages.Ensembles;

/// <summary>What one region brings to the ensemble stage.</summary>
/// <param name="Region">Null in a pipeline without regions.</param>
/// <param name="History">Its series, up to the origin.</param>
internal sealed record EnsembleInput(Region? Region, ObservedHistory History)
{
    /// <summary>False for a region that only lends its history to the others.</summary>
    public bool IsChosen { get; init; } = true;

    /// <summary>Its fit of the ready-made model.</summary>
    public SeriesFit? Fit { get; init; }

    /// <summary>The forecast of a model of one's own for the periods after a date; null where it has none.</summary>
    public Func<DateOnly, IReadOnlyList<Estimate>?> OwnForecast { get; init; } = _ => null;

    /// <summary>A model that did not converge is published, but gets no weight.</summary>
    public bool Converged { get; init; } = true;

    /// <summary>The series' rows, such as age groups, each with a history of its own. Empty where there is one row.</summary>
    public IReadOnlyList<ObservedHistory> Rows { get; init; } = [];
}
