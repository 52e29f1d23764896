using EpiFlow.Forecasts.Results;
using EpiFlow.Models.Compilation;
using EpiFlow.Models.Dynamics;

namespace EpiFlow.Inference.Forecasting;

/// <summary>What each number in <see cref="DrawnPaths"/> is, in the order in which <see cref="PathDrawer"/> writes them.</summary>
internal sealed class PathLabels(CompiledModel model, double lastDay)
{
    private readonly Stop[] _stops = Timeline.Stops(model, lastDay);

    public IEnumerable<(PathKind Kind, string Series, string Row, double Day, bool InWindow)> Series =>
        from kind in Enum.GetValues<PathKind>()
        from stop in _stops
        from reading in stop.Readings
        let series = model.Filters[reading.Series].Series
        from row in WithTotal([.. series.Filter.Select(row => row.Label)])
        select (kind, series.Name, row, stop.Day, reading.Period < series.Values.Count);

    public IEnumerable<(PathKind Kind, string Class, string Cohort, double Day)> Classes =>
        from kind in Enum.GetValues<PathKind>()
        from day in WindowDays
        from name in model.Definition.Classes
        from cohort in WithTotal([.. model.Definition.Cohorts.Select(cohort => cohort.Name)])
        select (kind, name, cohort, day);

    /// <summary>Each has the numbers that <see cref="GrowthSummary"/> reads.</summary>
    public IEnumerable<double> GrowthDays => model.Forces.Count > 0 ? WindowDays : [];

    public IEnumerable<(string Setting, double Day)> Activity =>
        from setting in model.ContactSettings
        from day in Enumerable.Range(0, (int)lastDay + 1)
        select (setting.Name, (double)day);

    private IEnumerable<double> WindowDays =>
        _stops.Select(stop => stop.Day).Where(day => day <= model.WindowEnd + Timeline.Tolerance).Prepend(0);

    /// <summary>Parts are followed by their total. A single part is only the total.</summary>
    private static string[] WithTotal(string[] parts) => parts.Length > 1 ? [.. parts, ForecastResult.All] : [ForecastResult.All];
}
