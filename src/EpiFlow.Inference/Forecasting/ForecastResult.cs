using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Inference.Forecasting;

/// <summary>Where the uncertainty in a path comes from.</summary>
internal enum PathKind
{
    /// <summary>The mean path of each posterior draw: the parameters alone.</summary>
    Deterministic,

    /// <summary>Also chance events: conditional on the data inside the window, and simulated after it.</summary>
    Stochastic,
}

/// <summary>What the posterior says of the window and the periods after it. Days count from the window's start.</summary>
internal sealed record ForecastResult
{
    /// <summary>The label of a total over rows or cohorts.</summary>
    public const string All = "all";

    /// <summary>The observed series: both kinds after the window, and the deterministic kind inside it too.</summary>
    public required IReadOnlyList<SeriesEstimate> Series { get; init; }

    /// <summary>Every class, by cohort and in total, at day 0 and at each period's end in the window.</summary>
    public required IReadOnlyList<ClassEstimate> Nowcast { get; init; }

    /// <summary>Empty for a model with no infection.</summary>
    public required IReadOnlyList<GrowthEstimate> Growth { get; init; }

    /// <summary>Daily, through the window and the forecast.</summary>
    public required IReadOnlyList<ActivityEstimate> Activity { get; init; }

    public IReadOnlyList<ScenarioForecast> Scenarios { get; init; } = [];
}

/// <summary>The observed series after the window, under one scenario.</summary>
internal sealed record ScenarioForecast(string Name, IReadOnlyList<SeriesEstimate> Series);

/// <param name="Row">The label of the filter's row, or <see cref="ForecastResult.All"/>.</param>
internal sealed record SeriesEstimate(PathKind Kind, string Series, string Row, double Day, bool InWindow, Estimate Value);

internal sealed record ClassEstimate(PathKind Kind, string Class, string Cohort, double Day, Estimate People);

/// <summary>The effective reproduction number, the growth rate per day, and the probability that the epidemic is growing.</summary>
internal sealed record GrowthEstimate(double Day, Estimate Reproduction, Estimate Rate, double ProbabilityGrowing);

/// <summary>The activity in a contact setting, averaged over the population.</summary>
internal sealed record ActivityEstimate(string Setting, double Day, Estimate Value);
