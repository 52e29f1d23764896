using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>The totals that a backtest scores: those of the first series, over all of its rows.</summary>
internal static class Totals
{
    /// <summary>Missing if any part of it is.</summary>
    public static double? Total(this DatedPeriod period) => CountTable.Sum(period.Values);

    public static int PeriodDays(this ObserveResult data) => (int)Math.Round(data.Fitted.Series[0].Period);

    /// <summary>From the period that ends on day 0 to the newest, as published.</summary>
    public static IReadOnlyList<double?> SinceStart(this ObserveResult data) =>
        [.. data.Series[0].Periods.Where(period => period.End >= data.Start).Select(Total)];
}
