using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>The totals that ensembles combine and backtests score: those of the first series, over all of its rows.</summary>
internal static class Totals
{
    /// <summary>Missing if any part of it is.</summary>
    public static double? Total(this DatedPeriod period) => CountTable.Sum(period.Values);

    public static int PeriodDays(this ObserveResult data) => (int)Math.Round(data.Fitted.Series[0].Period);

    /// <summary>From the period that ends on day 0 to the newest, as published.</summary>
    public static double?[] SinceStart(this ObserveResult data) =>
        [.. data.Series[0].Periods.Where(period => period.End >= data.Start).Select(Total)];

    /// <summary>
    /// A model's forecast of the total for each period after <paramref name="origin"/>; null if it does not reach so far.
    /// </summary>
    public static IReadOnlyList<Estimate>? TotalsAfter(this ForecastResult forecast, ObserveResult data, DateOnly origin, int horizons)
    {
        var byDate = forecast.Series
            .Where(point => point is { Kind: PathKind.Stochastic, Row: ForecastResult.All } && point.Series == data.Series[0].Name)
            .ToDictionary(point => data.Start.AtDay(point.Day), point => point.Value);
        var ends = Enumerable.Range(1, horizons).Select(horizon => origin.AddDays(horizon * data.PeriodDays())).ToList();
        return ends.TrueForAll(byDate.ContainsKey) ? ends.ConvertAll(end => byDate[end]) : null;
    }
}
