using System.Text.Json.Serialization;

namespace EpiFlow.Models.Observations;

/// <summary>
/// One series of data inside the window. Period p, from zero, ends on day <c>Start + (p + 1) · Period</c>.
/// </summary>
/// <param name="Name">The series' name in results.</param>
/// <param name="Kind">What a value counts.</param>
/// <param name="Filter">The filter matrix, by rows.</param>
/// <param name="Start">The day on which the first period begins: 0 or later.</param>
/// <param name="Period">The days in a period.</param>
/// <param name="Values">The data by period and then by row; null where missing.</param>
internal sealed record ObservedSeries(
    string Name, SeriesKind Kind, IReadOnlyList<FilterRow> Filter, double Start, double Period, IReadOnlyList<double?[]> Values)
{
    /// <summary>For arrivals, counts only those who come from these classes. Empty counts all.</summary>
    public IReadOnlyList<string> From { get; init; } = [];

    /// <summary>By period, how complete the data are so far. Periods beyond the list are complete.</summary>
    public IReadOnlyList<Completeness> Completeness { get; init; } = [];

    /// <summary>The days on which nothing is reported, in the window and after it.</summary>
    public IReadOnlyList<double> Holidays { get; init; } = [];

    /// <summary>The values are rates for so many people of a row's cohorts, such as 100 for a percentage. Null for counts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Per { get; init; }

    /// <summary>Where it was written, for messages.</summary>
    [JsonIgnore]
    public string Position { get; init; } = "";

    /// <summary>The day on which the last period ends.</summary>
    [JsonIgnore]
    public double End => PeriodEnd(Values.Count - 1);

    public double PeriodEnd(int period) => Start + ((period + 1) * Period);
}

/// <summary>The share of a period's final count that has been reported so far, and the relative uncertainty of that share.</summary>
internal sealed record Completeness(double Share, double RelativeSd);

internal enum SeriesKind
{
    /// <summary>The people who entered the classes during the period, such as weekly deaths.</summary>
    Arrivals,

    /// <summary>The people in the classes at the period's end, such as patients in hospital.</summary>
    Level,
}
