using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// The state at day 0. Classes start on the growing mode if there is one and empty otherwise; <see cref="Values"/> then
/// overwrite them, in order; and the class <paramref name="Rest"/> makes up each cohort's population.
/// </summary>
internal sealed record InitialCondition(string Rest)
{
    public GrowingModeStart? Mode { get; init; }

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
