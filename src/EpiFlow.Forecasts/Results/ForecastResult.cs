using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Results;

/// <summary>
/// What a model, or a combination of forecasters, says of the window and the periods after it. It is made and stored in days from the
/// window's start, so that a checkpoint does not depend on the calendar; <see cref="Dated(DateOnly)"/> adds the dates that reports show.
/// </summary>
internal sealed record ForecastResult
{
    /// <summary>The label of a total over rows or cohorts.</summary>
    public const string All = "all";

    /// <summary>The observed series: both kinds after the window, and the deterministic kind inside it too.</summary>
    public required IReadOnlyList<SeriesEstimate> Series { get; init; }

    /// <summary>Every class, by cohort and in total, at day 0 and at each period's end in the window.</summary>
    public IReadOnlyList<ClassEstimate> Nowcast { get; init; } = [];

    /// <summary>Empty for a model with no infection.</summary>
    public IReadOnlyList<GrowthEstimate> Growth { get; init; } = [];

    /// <summary>Daily, through the window and the forecast.</summary>
    public IReadOnlyList<ActivityEstimate> Activity { get; init; } = [];

    /// <summary>Such as R0 and the attack rate: once, or at day 0 and at each period's end in the window.</summary>
    public IReadOnlyList<DerivedEstimate> Derived { get; init; } = [];

    public IReadOnlyList<ScenarioForecast> Scenarios { get; init; } = [];

    /// <summary>The first series' stochastic total after the window, on each draw. The first release stored none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public SamplePaths? Paths { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The same results with their dates, where day 0 is <paramref name="start"/>.</summary>
    public ForecastResult Dated(DateOnly start) => this with
    {
        Series = Dated(Series, start),
        Nowcast = [.. Nowcast.Select(point => point with { Date = start.AtDay(point.Day) })],
        Growth = [.. Growth.Select(point => point with { Date = start.AtDay(point.Day) })],
        Activity = [.. Activity.Select(point => point with { Date = start.AtDay(point.Day) })],
        Derived = [.. Derived.Select(point => point with { Date = point.Day is { } day ? start.AtDay(day) : null })],
        Scenarios = [.. Scenarios.Select(scenario => scenario with { Series = Dated(scenario.Series, start) })],
    };

    private static List<SeriesEstimate> Dated(IEnumerable<SeriesEstimate> series, DateOnly start) =>
        [.. series.Select(point => point with { PeriodEnd = start.AtDay(point.Day) })];
}

/// <summary>The observed series after the window, under one scenario.</summary>
internal sealed record ScenarioForecast(string Name, IReadOnlyList<SeriesEstimate> Series);
