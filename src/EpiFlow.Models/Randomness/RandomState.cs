namespace EpiFlow.Models.Randomness;

/// <summary>A position in a <see cref="RandomStream"/>: all that is needed to go on from there.</summary>
internal readonly record struct RandomState(ulong A, ulong B, ulong C, ulong D);
