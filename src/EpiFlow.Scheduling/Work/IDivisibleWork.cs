using EpiFlow.Pipelines.Runs.History;

namespace EpiFlow.Scheduling.Work;

/// <summary>
/// A command whose parts can be computed on several machines. Parts only leave checkpoints, so the command is right whichever of them
/// were computed, and however often.
/// </summary>
internal interface IDivisibleWork
{
    /// <summary>Does what all parts need, and names those that are not up to date.</summary>
    IReadOnlyList<Part> Divide();

    void Compute(Part part);

    /// <summary>The whole command, which computes whatever is still stale and publishes nothing twice.</summary>
    Verdict Finish(DateTimeOffset started);
}
