namespace EpiFlow.Scheduling.Work;

/// <summary>What the job that ends a run must know of the one that began it.</summary>
/// <param name="Started">When, which identifies the run.</param>
/// <param name="FetchProblem">Why a download failed. The run goes on with the files that it has, but counts as failed.</param>
internal sealed record Attempt(DateTimeOffset Started, string? FetchProblem);
