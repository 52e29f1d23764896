namespace EpiFlow.Models.Definition;

/// <summary>A group of people, such as an age band or a place. Its population is the one at day 0.</summary>
internal sealed record Cohort(string Name, double Population);
