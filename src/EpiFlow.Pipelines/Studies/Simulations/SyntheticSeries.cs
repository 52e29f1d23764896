using EpiFlow.Ingest.Tables;
using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;
using EpiFlow.Models.Simulation;
using EpiFlow.Pipelines.Configuration.Data;

namespace EpiFlow.Pipelines.Studies.Simulations;

/// <summary>A series that has no data yet. Counts are drawn for each cohort apart, and a rate for everyone together.</summary>
internal static class SyntheticSeries
{
    public static ObservedSeries Unobserved(this SeriesSettings series, IReadOnlyList<Cohort> cohorts, int periods, int periodDays)
    {
        FilterRow[] rows = series.Per is not null && cohorts.Count > 1
            ? [FilterRow.Sum(Group.Everyone.Name, series.Classes, Enumerable.Range(0, cohorts.Count))]
            : [.. cohorts.Select((cohort, index) => FilterRow.Sum(cohort.Name, series.Classes, [index]))];
        return new(series.Name, series.Kind, rows, Start: 0, periodDays, [.. Enumerable.Repeat(new double?[rows.Length], periods)])
        {
            From = series.From,
            Per = series.Per,
            Position = series.Position,
        };
    }

    /// <summary>Its value by row for the period that ends on day 0, before which nobody arrived anywhere.</summary>
    public static double[] AtStart(this SeriesSettings series, Epidemic epidemic, ModelDefinition model)
    {
        var classes = series.Kind == SeriesKind.Level ? series.Classes.SelectMany(model.StagesOf) : [];
        var counted = model.Classes.Index().Where(each => classes.Contains(each.Item));
        var people = model.Cohorts.Select((_, cohort) => counted.Sum(each => epidemic.People[0][each.Index][cohort]));
        return epidemic.SurveysAtStart.GetValueOrDefault(series.Name)
            ?? (series.Per is { } per ? [per * people.Sum() / model.Cohorts.Sum(cohort => cohort.Population)] : [.. people]);
    }
}
