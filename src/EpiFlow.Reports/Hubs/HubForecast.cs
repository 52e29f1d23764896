using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Reports.Hubs;

/// <summary>The headline forecast of one series, place and period.</summary>
/// <param name="Region">The code as the source writes it; null for a pipeline without regions.</param>
internal sealed record HubForecast(string Series, string? Region, DateOnly PeriodEnd, Estimate Value)
{
    public bool IsRate { get; init; }
}
