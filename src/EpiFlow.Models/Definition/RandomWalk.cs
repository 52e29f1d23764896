using System.Text.Json.Serialization;

namespace EpiFlow.Models.Definition;

/// <summary>
/// A curve of straight pieces that is 0 up to a day and then wanders. Its knots are laid out from the window's end, so they follow
/// the window. Each piece in the window adds a standard normal parameter, <c>name[day n]</c>; later ones are drawn by the forecast.
/// </summary>
/// <param name="Sd">The standard deviation of its change over a week.</param>
internal sealed record RandomWalk(Formula Sd)
{
    /// <summary>The days between knots. At least 1.</summary>
    public double Every { get; init; } = 14;

    /// <summary>The day on which it leaves 0. It must not depend on an inferred parameter.</summary>
    public Formula From { get; init; } = 0;

    /// <summary>If given, the walk is a state of the filter instead, and has neither knots nor parameters.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WalkState? State { get; init; }
}
