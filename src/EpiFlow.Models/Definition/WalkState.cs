namespace EpiFlow.Models.Definition;

/// <summary>
/// Makes a <see cref="RandomWalk"/> a state of the filter, so that it adds no parameters. With t in weeks, its level w and trend v
/// follow <c>dw = (v - w / RevertsIn) dt + Sd dW</c> and <c>dv = -v / FadesIn dt + TrendSd dW'</c>. The two times are given in days.
/// </summary>
internal sealed record WalkState
{
    /// <summary>Whether each cohort has an independent walk of its own.</summary>
    public bool PerCohort { get; init; }

    /// <summary>The standard deviation of the level on day 0.</summary>
    public Formula StartSd { get; init; } = 0;

    /// <summary>The days in which the level falls back toward 0 by a factor e; null if it never does.</summary>
    public Formula? RevertsIn { get; init; }

    /// <summary>The standard deviation of the change over a week in the weekly trend; null for no trend.</summary>
    public Formula? TrendSd { get; init; }

    /// <summary>The days in which the trend falls by a factor e; null if it never does.</summary>
    public Formula? FadesIn { get; init; }
}
