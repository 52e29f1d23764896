using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>A series that has no data yet. It is drawn for each cohort apart.</summary>
internal static class SyntheticSeries
{
    public static ObservedSeries Unobserved(this SeriesSettings series, IReadOnlyList<Cohort> cohorts, int periods, int periodDays) => new(
        series.Name,
        series.Kind,
        [.. cohorts.Select((cohort, index) => FilterRow.Sum(cohort.Name, series.Classes, [index]))],
        Start: 0,
        periodDays,
        [.. Enumerable.Repeat(new double?[cohorts.Count], periods)])
    {
        From = series.From,
        Position = series.Position,
    };

    /// <summary>Its value by cohort for the period that ends on day 0, before which nobody arrived anywhere.</summary>
    public static double[] AtStart(this SeriesSettings series, Epidemic epidemic, ModelDefinition model)
    {
        var classes = series.Kind == SeriesKind.Level ? series.Classes.SelectMany(model.StagesOf) : [];
        var counted = model.Classes.Index().Where(each => classes.Contains(each.Item));
        return [.. model.Cohorts.Select((_, cohort) => counted.Sum(each => epidemic.People[0][each.Index][cohort]))];
    }
}
