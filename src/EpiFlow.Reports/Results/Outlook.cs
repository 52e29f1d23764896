namespace EpiFlow.Reports.Results;

/// <summary>What a variant, or the average of them, says of the observed series and of the epidemic's growth.</summary>
internal sealed record Outlook(IReadOnlyList<SeriesPoint> Series, IReadOnlyList<GrowthPoint> Growth)
{
    public IReadOnlyList<(string Name, Outlook Outlook)> Scenarios { get; init; } = [];

    /// <summary>This outlook and then each scenario's; nothing where there are no scenarios.</summary>
    public IEnumerable<(string Name, Outlook Outlook)> SideBySide =>
        Scenarios.Count > 0 ? Scenarios.Prepend((ScenarioReport.Unchanged, this)) : [];

    /// <summary>The periods after the window.</summary>
    public IEnumerable<SeriesPoint> Forecast => Series.Where(point => !point.InWindow);

    /// <summary>The forecast that people should quote: the total, allowing for chance, in order of date.</summary>
    public IReadOnlyList<SeriesPoint> Headline(SeriesReport series) =>
        [.. Totals(series, stochastic: true).Where(point => !point.InWindow)];

    public IEnumerable<SeriesPoint> Totals(SeriesReport series, bool stochastic) => Series
        .Where(point => point.Series == series.Name && point.Cohort == RunReport.All && point.Stochastic == stochastic)
        .OrderBy(point => point.PeriodEnd);
}

/// <param name="Stochastic">Whether chance events widen it, as well as doubt about the parameters.</param>
internal sealed record SeriesPoint(bool Stochastic, string Series, string Cohort, DateOnly PeriodEnd, bool InWindow, Distribution Value)
{
    public string Kind => Stochastic ? "stochastic" : "deterministic";
}

/// <param name="Rate">The exponential growth rate, per day.</param>
internal sealed record GrowthPoint(DateOnly Date, Distribution Reproduction, Distribution Rate, double ProbabilityGrowing);

/// <param name="Conditional">Whether it allows for chance events, given the data.</param>
internal sealed record ClassPoint(bool Conditional, string Class, string Cohort, DateOnly Date, Distribution People)
{
    public string Kind => Conditional ? "conditional" : "deterministic";
}

internal sealed record ActivityPoint(string Setting, DateOnly Date, Distribution Value);
