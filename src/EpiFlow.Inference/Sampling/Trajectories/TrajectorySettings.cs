namespace EpiFlow.Inference.Sampling.Trajectories;

/// <summary>The settings of one trajectory.</summary>
/// <param name="Depth">How many times it may double.</param>
/// <param name="MinSteps">Parts of it shorter than this are not checked for a U-turn.</param>
/// <param name="IsTypical">False for one that is deliberately short, and so says nothing about the step size.</param>
internal readonly record struct TrajectorySettings(double Step, int Depth, int MinSteps, bool IsTypical);
