using System.Text.Json.Serialization;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Reports.Backtests;

/// <summary>One model's forecast of one period's total in one place, from one origin, with its scores.</summary>
/// <param name="AsOf">The last day of the origin's data.</param>
internal sealed record ScoredForecast(string Model, DateOnly AsOf, int Horizon, DateOnly PeriodEnd, double Observed, Estimate Forecast)
{
    // A copy keeps these scores, so only a new record may have another forecast or outcome.
    public Estimate Forecast { get; } = Forecast;

    public double Observed { get; } = Observed;

    [JsonIgnore]
    public Score Score { get; } = Score.Of(Forecast, Observed);

    /// <summary>The code as the source writes it; null for a pipeline without regions.</summary>
    public string? Region { get; init; }

    /// <summary>The day on which the origin's vintage was issued; null where the source does not say.</summary>
    public DateOnly? Issued { get; init; }

    public bool Converged { get; init; } = true;

    [JsonIgnore]
    public BacktestTask Task => new(Region, AsOf, Issued, Horizon);
}

/// <summary>What a forecast is of. Models are compared on the tasks that both answered.</summary>
internal readonly record struct BacktestTask(string? Region, DateOnly AsOf, DateOnly? Issued, int Horizon);
