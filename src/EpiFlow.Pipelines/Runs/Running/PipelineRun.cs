using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Retention;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Takes a pipeline through its stages, computing only what is stale or forced.</summary>
internal sealed class PipelineRun(Workspace workspace, StageSelection selection, IRunListener listener)
{
    private readonly StepRunner _runner = new(workspace, selection, listener);
    private bool _wrote;

    /// <param name="promote">Whether an experiment may become the current run.</param>
    public RunOutcome Run(bool promote = false)
    {
        using var folderLock = workspace.AcquireLock(listener.Note);
        Recovery.Prepare(workspace, listener.Warn);
        PublishedRun? published = null;
        try
        {
            var steps = new RunSteps(workspace);
            _runner.Run(steps);
            foreach (var feed in selection.Covers(Stage.Publish) ? steps.LateFeeds : [])
            {
                listener.Warn(feed.Complaint());
            }

            published = selection.Covers(Stage.Publish) ? Publish(new PublishStep(workspace, steps, promote)) : null;
            IReadOnlyList<StepName> ran = _wrote ? [.. _runner.Ran, PublishStep.Name] : _runner.Ran;
            return selection.Covers(Stage.Fit) ? RunOutcome.Of(ran, steps, published) : new RunOutcome(ran, [], published);
        }
        finally
        {
            // However this run ends, it puts right what a crash or an open workbook left behind. Publishing has done so already.
            if (published is null && !workspace.Cancellation.IsCancellationRequested)
            {
                RepairLatest();
            }
        }
    }

    /// <summary>Computes some pieces' steps, while other machines may compute the others'. A whole run waits for them all.</summary>
    public void Compute(IReadOnlyList<Piece> pieces)
    {
        using var folderLock = workspace.AcquireLock(listener.Note, shared: true);
        var steps = new RunSteps(workspace);
        steps.Data.Ingest.Preview();
        if (!steps.HasRegions)
        {
            steps.Data.Observe.Preview();
            _runner.Advance(StepsOf(steps.Regions[0]));
            return;
        }

        var regions = steps.Regions.Where(region => pieces.Any(piece => piece.Region == region.Region!.Code)).ToList();
        _runner.Advance(regions, region => [region.Observe]);
        _runner.Advance(regions, StepsOf);

        IEnumerable<Step> StepsOf(RegionSteps region) => region.ModelSteps.Where(step =>
            pieces.Any(piece => piece.Region == step.Name.Region && (piece.Variant is null || piece.Variant == step.Name.Variant)));
    }

    private PublishedRun Publish(PublishStep step)
    {
        workspace.Cancellation.ThrowIfCancellationRequested();
        var status = step.Status();
        PublishedRun? written = null;
        if (selection.Runs(status))
        {
            listener.Track(status, _ => written = step.Publish(selection.Forces(Stage.Publish)));
            _wrote = true;
        }

        var run = written ?? step.Publish(force: false);
        var copied = RepairLatest();
        if (Pruning.Apply(workspace, step.Steps, run.Id) is { } problem)
        {
            listener.Warn(problem);
        }

        return copied && run.IsCurrent ? run with { Folder = new LatestFolder(workspace.Output).Location } : run;
    }

    private bool RepairLatest()
    {
        var problem = new LatestFolder(workspace.Output).Repair();
        if (problem is not null)
        {
            listener.Warn(problem);
        }

        return problem is null;
    }
}
