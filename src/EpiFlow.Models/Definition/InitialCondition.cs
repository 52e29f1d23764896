using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// The state at day 0. Classes start on the growing mode if there is one and empty otherwise; <see cref="Values"/> then
/// overwrite them, in order; and the class <paramref name="Rest"/> makes up each cohort's population.
/// </summary>
internal sealed record InitialCondition(string Rest)
{
    public GrowingModeStart? Mode { get; init; }

    /// <summary>In place of the mode. It fills the classes of infected people that <see cref="Values"/> leave out.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public CountsStart? FromCounts { get; init; }

    public IReadOnlyList<InitialValue> Values { get; init; } = [];

    /// <summary>Where it was written, for messages.</summary>
    [JsonIgnore]
    public string Position { get; init; } = "";
}

/// <summary>The number of people who start in a class: in the named cohort, or in each cohort.</summary>
internal sealed record InitialValue(string Class, string? Cohort, Formula Value);

/// <summary>
/// The fastest-growing mode of the dynamics at day 0, linearised about everyone being in the class that holds the rest.
/// It is scaled so that its absolute values over the classes <paramref name="Over"/> sum to <paramref name="Size"/> people.
/// </summary>
internal sealed record GrowingModeStart(Formula Size, IReadOnlyList<string> Over);

/// <summary>
/// An uncertain start in mid-epidemic. Infected people are shared out as the dynamics at day 0 would share them, in the number that
/// explains the first counts of a series.
/// </summary>
/// <param name="Series">Null for the first series.</param>
internal sealed record CountsStart(string? Series)
{
    /// <summary>The relative standard deviation of their number: in all, and again in each class and in each cohort.</summary>
    public Formula Uncertainty { get; init; } = 0.5;
}
