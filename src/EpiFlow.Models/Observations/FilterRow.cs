namespace EpiFlow.Models.Observations;

/// <summary>A row of the filter matrix: one observed number, as a weighted sum of compartments.</summary>
internal sealed record FilterRow(string Label, IReadOnlyList<FilterEntry> Entries)
{
    /// <summary>The plain sum of some classes over some cohorts.</summary>
    public static FilterRow Sum(string label, IEnumerable<string> classes, IEnumerable<int> cohorts) =>
        new(label, [.. classes.SelectMany(name => cohorts.Select(cohort => new FilterEntry(name, cohort, 1)))]);
}

internal readonly record struct FilterEntry(string Class, int Cohort, double Weight);
