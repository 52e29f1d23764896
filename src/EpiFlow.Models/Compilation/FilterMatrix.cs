using EpiFlow.Models.Definition;
using EpiFlow.Models.Observations;

namespace EpiFlow.Models.Compilation;

internal readonly record struct FilterCell(int Slot, int Cohort, double Weight);

/// <summary>A slot that counts arrivals in a class since its series' period began.</summary>
internal sealed record Counter(int Slot, int Class, IReadOnlyList<int> From)
{
    public bool Counts(int? from, int? to) => to == Class && (From.Count == 0 || (from is { } source && From.Contains(source)));
}

/// <summary>A series' filter matrix over the slots of the state.</summary>
internal sealed class FilterMatrix
{
    /// <param name="firstCounter">The first slot that is free for the series' counters.</param>
    public FilterMatrix(ObservedSeries series, ModelDefinition model, Symbols symbols, int firstCounter)
    {
        Series = series;
        var rows = series.Filter.Select(row => row.Entries.SelectMany(InStages).ToList()).ToList();
        var entries = rows.SelectMany(row => row).ToList();
        if (!(series.Start >= 0 && series.Period > 0) || series.Values.Any(period => period.Length != series.Filter.Count)
            || entries.Count == 0 || entries.Any(entry => entry.Cohort < 0 || entry.Cohort >= symbols.Graph.Cohorts))
        {
            throw new ModelException(series.Position, $"the series '{series.Name}' does not match the model's cohorts or the window.");
        }

        int[] from = [.. series.From.SelectMany(model.StagesOf).Select(Class)];
        var counted = series.Kind == SeriesKind.Arrivals ? entries.Select(entry => Class(entry.Class)).Distinct() : [];
        Counters = [.. counted.Select((index, k) => new Counter(firstCounter + k, index, from))];
        Rows = [.. rows.Select(row => row.Select(entry => new FilterCell(Slot(entry), entry.Cohort, entry.Weight)).ToArray())];
        Populations = [.. Rows.Select(row => row.Select(cell => cell.Cohort).Distinct().Sum(cohort => model.Cohorts[cohort].Population))];
        Reports = ReportPlan.Compile(series, model.Reporting.GetValueOrDefault(series.Name), symbols);

        // People arrive in the first stage of a class, and are in the class in any stage.
        IEnumerable<FilterEntry> InStages(FilterEntry entry) => model.StagesOf(entry.Class)
            .Take(series.Kind == SeriesKind.Arrivals ? 1 : int.MaxValue)
            .Select(stage => entry with { Class = stage });

        int Class(string name) => symbols.Class(name, series.Position);

        int Slot(FilterEntry entry) => Counters.FirstOrDefault(counter => counter.Class == Class(entry.Class))?.Slot ?? Class(entry.Class);
    }

    public ObservedSeries Series { get; }

    public Counter[] Counters { get; }

    public FilterCell[][] Rows { get; }

    /// <summary>The people in each row's cohorts on day 0, of whom a rate or a survey gives a share.</summary>
    public double[] Populations { get; }

    /// <summary>Null where the series reports the events exactly.</summary>
    public ReportPlan? Reports { get; }
}
