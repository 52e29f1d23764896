namespace EpiFlow.Models.Definition;

/// <summary>A group, such as an age band, that people never leave. Its population is the one at day 0.</summary>
internal sealed record Cohort(string Name, double Population);
