using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// How a series' reports differ from the events. With m the expected report, its variance is the events' own, plus that of
/// reporting only some, plus <c>Dispersion · m + (Noise² + SharedNoise²) · m² + LeastVariance</c>.
/// The ascertainment applies to each event at its own time and in its own cohort. The other formulas are read at the period's end, and
/// for a row of several cohorts in its first.
/// </summary>
internal sealed record Reporting
{
    /// <summary>The chance that an event is reported.</summary>
    public Formula Ascertainment { get; init; } = 1;

    public Formula Dispersion { get; init; } = 0;

    /// <summary>The relative error of each row, independently.</summary>
    public Formula Noise { get; init; } = 0;

    /// <summary>A relative error that all rows of a period have in common.</summary>
    public Formula SharedNoise { get; init; } = 0;

    /// <summary>
    /// Keeps the variance from falling to zero with the mean, where a Gaussian would reward zeros and punish a single event without
    /// limit. It mends the approximation, and so is not simulated.
    /// </summary>
    public Formula LeastVariance { get; init; } = 0;

    /// <summary>The share of a period's reports that each of the series' holidays puts off to the next period.</summary>
    public Formula HolidayDelay { get; init; } = 0;

    /// <summary>Makes the series a survey: each row is the positives among so many people, drawn at random from its cohorts.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Formula? SampleSize { get; init; }
}
