using EpiFlow.Forecasts.Results;

namespace EpiFlow.Reports.Results;

/// <summary>The parts of a dated <see cref="ForecastResult"/> that reports ask for.</summary>
internal static class Outlooks
{
    public static IEnumerable<SeriesEstimate> AfterWindow(this ForecastResult outlook) => outlook.Series.Where(point => !point.InWindow);

    /// <summary>The forecast that people should quote: the total, allowing for chance, in order of date.</summary>
    public static IReadOnlyList<SeriesEstimate> Headline(this ForecastResult outlook, SeriesReport series) =>
        [.. outlook.Totals(series, PathKind.Stochastic).Where(point => !point.InWindow)];

    public static IEnumerable<SeriesEstimate> Totals(this ForecastResult outlook, SeriesReport series, PathKind kind) => outlook.Series
        .Where(point => point.Series == series.Name && point.Row == RunReport.All && point.Kind == kind)
        .OrderBy(point => point.PeriodEnd);

    /// <summary>The outlook itself and then each scenario's; nothing where there are no scenarios.</summary>
    public static IEnumerable<(string Name, ForecastResult Outlook)> SideBySide(this ForecastResult outlook) => outlook.Scenarios.Count == 0
        ? []
        : outlook.Scenarios.Select(scenario => (scenario.Name, new ForecastResult { Series = scenario.Series }))
            .Prepend((ScenarioReport.Unchanged, outlook));

    /// <summary>The kind as published files spell it.</summary>
    public static string KindName(this SeriesEstimate point) => point.Kind == PathKind.Stochastic ? "stochastic" : "deterministic";

    /// <summary>Inside the window, a stochastic path is conditional on the data.</summary>
    public static bool IsConditional(this ClassEstimate point) => point.Kind == PathKind.Stochastic;

    public static string KindName(this ClassEstimate point) => point.IsConditional() ? "conditional" : "deterministic";
}
