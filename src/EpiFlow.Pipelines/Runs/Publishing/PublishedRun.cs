using EpiFlow.Pipelines.Runs.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>What became of a run's results.</summary>
/// <param name="Id">The run that holds the results.</param>
/// <param name="Folder">Where to open them: <c>latest</c> if that is a copy of this run, and otherwise the run's own folder.</param>
/// <param name="IsCurrent">Whether the pointer names it.</param>
/// <param name="IsNew">False where an earlier run had already done all this.</param>
internal sealed record PublishedRun(string Id, string Folder, bool IsCurrent, bool IsNew)
{
    /// <summary>Reads what the run found from its checkpoints, for a study across runs.</summary>
    public required Func<RunResult> Result { get; init; }
}
