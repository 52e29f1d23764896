namespace EpiFlow.Reports.Results;

/// <summary>An observed series, with every period that the data hold: before, inside and after the window.</summary>
internal sealed class SeriesReport(string name, string label, int periodDays, IReadOnlyList<Observation> observations)
{
    private readonly ILookup<DateOnly, Observation> _byDate = observations.ToLookup(observation => observation.PeriodEnd);

    public string Name { get; } = name;

    public string Label { get; } = label;

    public int PeriodDays { get; } = periodDays;

    public IReadOnlyList<Observation> Observations { get; } = observations;

    /// <summary>The rows of the filter matrix, which are cohorts or runs of them.</summary>
    public IReadOnlyList<string> Cohorts { get; } = [.. observations.Select(observation => observation.Cohort).Distinct()];

    /// <summary>True for the people present at a period's end; false for a count of events during it.</summary>
    public bool IsLevel { get; init; }

    /// <summary>The name of the source that it was read from.</summary>
    public string Source { get; init; } = "";

    public IEnumerable<DateOnly> Dates => _byDate.Select(period => period.Key).Order();

    public IEnumerable<DateOnly> FittedDates => Dates.Where(date => _byDate[date].Any(observation => observation.Fitted));

    public bool Has(string cohort, DateOnly periodEnd) => _byDate[periodEnd].Any(observation => observation.Cohort == cohort);

    /// <summary>The datum, or for <see cref="RunReport.All"/> the total, which is missing if any part of it is.</summary>
    public double? Observed(string cohort, DateOnly periodEnd)
    {
        var parts = _byDate[periodEnd].Where(observation => cohort == RunReport.All || observation.Cohort == cohort).ToList();
        return parts.Count > 0 && parts.All(part => part.Value is not null) ? parts.Sum(part => part.Value) : null;
    }
}

internal sealed record Observation(DateOnly PeriodEnd, string Cohort, double? Value, bool Fitted);
