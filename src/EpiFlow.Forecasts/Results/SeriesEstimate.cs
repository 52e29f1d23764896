using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Results;

/// <summary>Where the uncertainty in a path comes from.</summary>
internal enum PathKind
{
    /// <summary>The mean path of each posterior draw: the parameters alone.</summary>
    Deterministic,

    /// <summary>Also chance events: conditional on the data inside the window, and simulated after it.</summary>
    Stochastic,
}

/// <summary>One row of an observed series in one period.</summary>
/// <param name="Row">The label of the filter's row, or <see cref="ForecastResult.All"/>.</param>
internal sealed record SeriesEstimate(PathKind Kind, string Series, string Row, double Day, bool InWindow, Estimate Value)
{
    /// <summary>Set by <see cref="ForecastResult.Dated(DateOnly)"/>.</summary>
    [JsonIgnore]
    public DateOnly PeriodEnd { get; init; }
}

/// <summary>The people in one class and cohort on one day.</summary>
internal sealed record ClassEstimate(PathKind Kind, string Class, string Cohort, double Day, Estimate People)
{
    /// <summary>Set by <see cref="ForecastResult.Dated(DateOnly)"/>.</summary>
    [JsonIgnore]
    public DateOnly Date { get; init; }
}

/// <summary>The effective reproduction number, the growth rate per day, and the probability that the epidemic is growing.</summary>
internal sealed record GrowthEstimate(double Day, Estimate Reproduction, Estimate Rate, double ProbabilityGrowing)
{
    /// <summary>
    /// The reproduction number over everyone being infected, where groups barely mix and the usual one, which is the fastest group's,
    /// is notably higher. Otherwise null.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Estimate? Overall { get; init; }

    /// <summary>Set by <see cref="ForecastResult.Dated(DateOnly)"/>.</summary>
    [JsonIgnore]
    public DateOnly Date { get; init; }
}

/// <summary>The activity in a contact setting, averaged over the population.</summary>
internal sealed record ActivityEstimate(string Setting, double Day, Estimate Value)
{
    /// <summary>Set by <see cref="ForecastResult.Dated(DateOnly)"/>.</summary>
    [JsonIgnore]
    public DateOnly Date { get; init; }
}

/// <summary>A function of the parameters, or of the state on one day, for one cohort or for <see cref="ForecastResult.All"/>.</summary>
/// <param name="Label">Its meaning in words; empty where the model does not say.</param>
/// <param name="Day">Null for a quantity that does not change.</param>
internal sealed record DerivedEstimate(string Name, string Label, string Cohort, double? Day, Estimate Value)
{
    /// <summary>Set by <see cref="ForecastResult.Dated(DateOnly)"/>.</summary>
    [JsonIgnore]
    public DateOnly? Date { get; init; }
}
