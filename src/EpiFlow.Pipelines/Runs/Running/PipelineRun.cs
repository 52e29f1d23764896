using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Retention;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Takes a pipeline through its stages, computing only what is stale or forced.</summary>
internal sealed class PipelineRun(Workspace workspace, StageSelection selection, IRunListener listener)
{
    private readonly List<StepName> _ran = [];

    /// <param name="promote">Whether an experiment may become the current run.</param>
    public RunOutcome Run(bool promote = false)
    {
        using var folderLock = workspace.AcquireLock(listener.Note);
        Recovery.Prepare(workspace, listener.Warn);
        PublishedRun? published = null;
        try
        {
            var data = new DataSteps(workspace);
            Advance(data.All);
            var variants = selection.Covers(Stage.Fit) ? VariantSteps.Of(workspace, data.Observe.Result) : [];
            foreach (var variant in variants)
            {
                Advance(variant.All);
            }

            published = selection.Covers(Stage.Publish) ? Publish(new(workspace, data, variants, promote)) : null;
            return new(_ran, [.. variants.Select(Outcome)], published);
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

    /// <summary>Computes one variant's steps, while other machines may compute the others'. A whole run waits for them all.</summary>
    public void RunVariant(string name)
    {
        using var folderLock = workspace.AcquireLock(listener.Note, shared: true);
        var data = new DataSteps(workspace);
        data.Preview();
        Advance(workspace.Pipeline.Variants.Where(variant => variant.Name == name)
            .SelectMany(variant => new VariantSteps(workspace, variant, data.Observe.Result).All));
    }

    private static VariantOutcome Outcome(VariantSteps variant) =>
        new(variant.Model.Name, variant.Converged, variant.Evidence.Checkpoint is null ? null : variant.Evidence.Result);

    private void Advance(IEnumerable<Step> steps)
    {
        foreach (var step in steps.Where(step => selection.Covers(step.Name.Stage)))
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            var status = step.Load();
            if (selection.Runs(status))
            {
                WarmUpBeside(step);
                listener.Track(status, report =>
                {
                    step.Compute(workspace.ExecutionOf(step.Name.ToString()) with { Report = report });
                    step.Save();
                });
                _ran.Add(step.Name);
            }

            foreach (var warning in step.Warnings)
            {
                listener.Warn(warning);
            }
        }
    }

    /// <summary>Reading the files takes one core, which leaves another to get the workbook's code compiled.</summary>
    private void WarmUpBeside(Step step)
    {
        if (step.Name.Stage == Stage.Ingest && workspace.Threads > 1 && selection.Covers(Stage.Publish))
        {
            JitWarmUp.Start();
        }
    }

    private PublishedRun Publish(PublishStep step)
    {
        workspace.Cancellation.ThrowIfCancellationRequested();
        var status = step.Status();
        PublishedRun? written = null;
        if (selection.Runs(status))
        {
            listener.Track(status, _ => written = step.Publish(selection.Forces(Stage.Publish)));
            _ran.Add(PublishStep.Name);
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
