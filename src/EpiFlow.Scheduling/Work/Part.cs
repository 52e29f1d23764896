using EpiFlow.Pipelines.Runs.Running;

namespace EpiFlow.Scheduling.Work;

/// <summary>What one job of a cluster computes.</summary>
/// <param name="Name">What the log calls it. Without pieces, it is also the variant or the origin to compute.</param>
/// <param name="Pieces">A batch of regions' work.</param>
internal sealed record Part(string Name, IReadOnlyList<Piece>? Pieces = null);
