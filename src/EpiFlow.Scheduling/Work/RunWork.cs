using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Scheduling.Work;

/// <summary>A run, whose parts are its variants or, where it has regions, batches of those.</summary>
internal sealed class RunWork(Workspace workspace, IRunListener listener) : IDivisibleWork
{
    public IReadOnlyList<Part> Divide()
    {
        new PipelineRun(workspace, new() { Until = Stage.Observe }, listener).Run();
        var status = PipelineStatus.Of(workspace);
        var guess = workspace.Pipeline.Disease is null ? RegionBatches.MinSeconds : RegionBatches.ReadyMadeSeconds;
        return workspace.Pipeline.Data.Regions is null
            ? [.. status.StalePieces.Select(piece => new Part(piece.Variant!))]
            : RegionBatches.Of(status.StalePieces, status.Current?.Stages ?? [], guess);
    }

    public void Compute(Part part) =>
        new PipelineRun(workspace, new(), listener).Compute(part.Pieces ?? [new Piece { Variant = part.Name }]);

    /// <summary>What a node published just before it died, or just before this one, is still this run's doing.</summary>
    public Verdict Finish(DateTimeOffset started)
    {
        var verdict = Verdicts.Of(new PipelineRun(workspace, new(), listener).Run(), workspace);
        return verdict.Outcome == Outcome.Unchanged && new RunStore(workspace.Output).Current()?.Published >= started
            ? verdict with { Outcome = Outcome.Published }
            : verdict;
    }
}
