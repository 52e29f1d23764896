using EpiFlow.Forecasts.Distributions;
using EpiFlow.Inference.Series;

namespace EpiFlow.Pipelines.Stages.Ensembles;

/// <summary>The forecasts that are made for all regions together.</summary>
/// <param name="LastPeriodEnd">The end of the period before the first horizon.</param>
/// <param name="Regions">The chosen regions that have a forecast.</param>
internal sealed record EnsembleResult(DateOnly LastPeriodEnd, IReadOnlyList<RegionEnsemble> Regions)
{
    /// <summary>A region's part, by its code, which is null in a pipeline without regions.</summary>
    public RegionEnsemble? Of(string? code) => Regions.FirstOrDefault(region => region.Code == code);
}

/// <param name="Code">Null in a pipeline without regions.</param>
/// <param name="Members">The compartment models' average and the pooled regression, where each has a forecast.</param>
internal sealed record RegionEnsemble(string? Code, IReadOnlyList<EnsembleMemberResult> Members)
{
    /// <summary>The members combined, by horizon; null where the pipeline asks for no ensemble.</summary>
    public IReadOnlyList<Estimate>? Combined { get; init; }

    /// <summary>Whether <see cref="Combined"/> is the sum of the regions' forecasts, and so no combination of the members.</summary>
    public bool IsSummed { get; init; }

    /// <summary>The sample paths of the headline forecast. A backtest keeps none.</summary>
    public SamplePaths? Paths { get; init; }

    /// <summary>What else the ready-made model says: its parameters, fitted values, nowcast and growth. A backtest keeps none.</summary>
    public SeriesDetails? Details { get; init; }

    /// <summary>The ready-made model's forecast under each of the pipeline's scenarios, by horizon.</summary>
    public IReadOnlyList<IReadOnlyList<Estimate>> Scenarios { get; init; } = [];

    /// <summary>The ready-made model's forecasts of the series' rows, such as age groups, whose labels are their codes.</summary>
    public IReadOnlyList<RegionEnsemble> Rows { get; init; } = [];
}

/// <param name="Name">What published files call it.</param>
/// <param name="Horizons">Its own forecast.</param>
/// <param name="Weights">Its share of the ensemble at each horizon.</param>
internal sealed record EnsembleMemberResult(string Name, IReadOnlyList<Estimate> Horizons, IReadOnlyList<double> Weights);
