namespace EpiFlow.Reports.Results;

/// <summary>An observed series, with every period that the data hold: before, inside and after the window.</summary>
internal sealed class SeriesReport(string name, string label, int periodDays, IReadOnlyList<Observation> observations)
{
    /// <summary>A share that would be shown as 100% counts as complete.</summary>
    private const double NearlyAll = 0.995;

    private readonly ILookup<DateOnly, Observation> _byDate = observations.ToLookup(observation => observation.PeriodEnd);

    public string Name { get; } = name;

    public string Label { get; } = label;

    public int PeriodDays { get; } = periodDays;

    public IReadOnlyList<Observation> Observations { get; } = observations;

    /// <summary>The rows of the filter matrix, which are cohorts or runs of them.</summary>
    public IReadOnlyList<string> Cohorts { get; } = [.. observations.Select(observation => observation.Cohort).Distinct()];

    /// <summary>True for the people present at a period's end; false for a count of events during it.</summary>
    public bool IsLevel { get; init; }

    /// <summary>For a rate, the people that it refers to: 100,000, or 100 for a percentage. Null for counts.</summary>
    public double? RatePer { get; init; }

    public bool IsPercentage => RatePer == 100;

    /// <summary>The name of the source that it was read from.</summary>
    public string Source { get; init; } = "";

    /// <summary>By period, the share of the final count that is in: null where that is unknown, and 1 if it is not listed.</summary>
    public IReadOnlyDictionary<DateOnly, double?> Completeness { get; init; } = new Dictionary<DateOnly, double?>();

    public IEnumerable<DateOnly> Dates => _byDate.Select(period => period.Key).Order();

    public IEnumerable<DateOnly> FittedDates => Dates.Where(date => _byDate[date].Any(observation => observation.Fitted));

    public SeriesReport WithCompleteness(IReadOnlyDictionary<DateOnly, double?> shares) => new(Name, Label, PeriodDays, Observations)
    {
        IsLevel = IsLevel,
        RatePer = RatePer,
        Source = Source,
        Completeness = shares,
    };

    public double? Share(DateOnly periodEnd) => Completeness.GetValueOrDefault(periodEnd, 1);

    public bool IsComplete(DateOnly periodEnd) => Share(periodEnd) >= NearlyAll;

    /// <summary>The datum if its period is complete. Forecasts are of final counts, so only this can test one.</summary>
    public double? Final(string cohort, DateOnly periodEnd) => IsComplete(periodEnd) ? Observed(cohort, periodEnd) : null;

    /// <summary>The total that a period is heading for: the count so far, scaled up if it is incomplete.</summary>
    public double? Eventual(DateOnly periodEnd) => Observed(RunReport.All, periodEnd) / (IsComplete(periodEnd) ? 1 : Share(periodEnd));

    /// <summary>The end of the newest period up to a date whose <see cref="Eventual"/> total is known.</summary>
    public DateOnly? LatestEnd(DateOnly upTo) =>
        Dates.Where(date => date <= upTo).Reverse().Cast<DateOnly?>().FirstOrDefault(date => Eventual(date!.Value) is not null);

    public bool Has(string cohort, DateOnly periodEnd) => _byDate[periodEnd].Any(observation => observation.Cohort == cohort);

    /// <summary>The datum, or for <see cref="RunReport.All"/> the total, which is missing if any part of it is.</summary>
    public double? Observed(string cohort, DateOnly periodEnd)
    {
        var parts = _byDate[periodEnd].Where(observation => cohort == RunReport.All || observation.Cohort == cohort).ToList();
        return parts.Count > 0 && parts.All(part => part.Value is not null) ? parts.Sum(part => part.Value) : null;
    }
}

internal sealed record Observation(DateOnly PeriodEnd, string Cohort, double? Value, bool Fitted);
