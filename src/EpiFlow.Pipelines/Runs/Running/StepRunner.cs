using System.Collections.Concurrent;
using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Computes and stores the steps that are stale or forced, in order. Its caller holds the output folder's lock.</summary>
internal sealed class StepRunner(Workspace workspace, StageSelection selection, IRunListener listener)
{
    /// <summary>With hundreds of regions, the terminal shows this many warnings. The published run has them all.</summary>
    private const int MaxRegionWarnings = 12;

    private readonly ConcurrentQueue<StepName> _ran = [];

    /// <summary>The steps that were computed rather than reused.</summary>
    public IReadOnlyList<StepName> Ran => [.. _ran];

    /// <summary>Everything that the selection covers, up to publishing.</summary>
    public void Run(RunSteps steps)
    {
        Advance([steps.Data.Ingest]);
        if (!selection.Covers(Stage.Observe))
        {
            return;
        }

        if (steps.HasRegions)
        {
            AdvanceRegions(steps);
        }
        else
        {
            Advance([steps.Data.Observe]);
            Advance(selection.Covers(Stage.Fit) ? steps.Regions[0].ModelSteps : []);
        }

        Advance(selection.Covers(Stage.Ensemble) && steps.Ensemble is { } ensemble ? [ensemble] : []);
    }

    /// <summary>Takes steps one after another, each on all the threads.</summary>
    public void Advance(IEnumerable<Step> steps)
    {
        foreach (var step in steps.Where(step => selection.Covers(step.Name.Stage)))
        {
            Advance(step, listener, workspace.Threads);
            foreach (var warning in step.Warnings)
            {
                listener.Warn(warning);
            }
        }
    }

    /// <summary>Takes regions side by side, each through the same steps. The largest start first, as they tend to take longest.</summary>
    public void Advance(IReadOnlyList<RegionSteps> regions, Func<RegionSteps, IEnumerable<Step>> stepsOf)
    {
        var firstToRun = new StepStatus?[regions.Count];
        workspace.ExecutionOf("regions").For(regions.Count, () => regions, (_, index) => regions[index].Attempt(() =>
            firstToRun[index] = Covered(regions[index]).Select(step => step.Load()).FirstOrDefault(selection.Wants)));
        if (firstToRun.OfType<StepStatus>().MinBy(status => status.Step.Stage) is not { } first)
        {
            return;
        }

        // A stale step that may not be run is the user's mistake, and not a region's failure.
        _ = selection.Runs(first);
        var pending = regions.Where((_, index) => firstToRun[index] is not null)
            .OrderByDescending(each => each.Region!.Population).ToList();
        var name = new StepName(first.Step.Stage, pending is [var only] ? $"{only.Region}" : Figures.Count(pending.Count, "region"));
        new Spreader(workspace, listener).Run(
            first with { Step = name },
            pending.ConvertAll(region => new Piece { Region = region.Region!.Code }),
            (index, progress, threads) => pending[index].Attempt(() =>
                Covered(pending[index]).ToList().ForEach(step => Advance(step, progress, threads))));

        IEnumerable<Step> Covered(RegionSteps region) => stepsOf(region).Where(step => selection.Covers(step.Name.Stage));
    }

    private void AdvanceRegions(RunSteps steps)
    {
        Advance(steps.Regions, region => [region.Observe]);
        if (selection.Covers(Stage.Fit))
        {
            Advance(steps.Regions, region => region.ModelSteps);
        }

        steps.RequireAnyRegion();
        var warnings = RegionWarnings.Of(steps);
        foreach (var warning in warnings.Take(MaxRegionWarnings))
        {
            listener.Warn(warning);
        }

        if (warnings.Count > MaxRegionWarnings)
        {
            listener.Note($"The run's {Publishing.RunManifest.FileName} has {warnings.Count - MaxRegionWarnings} more warnings.");
        }
    }

    private void Advance(Step step, IRunListener progress, int threads)
    {
        workspace.Cancellation.ThrowIfCancellationRequested();
        var status = step.Load();
        if (!selection.Runs(status))
        {
            return;
        }

        WarmUpBeside(step);
        progress.Track(status, report =>
        {
            step.Compute(workspace.ExecutionOf(step.Name.ToString()) with { Report = report, Threads = threads });
            if (selection.Stores(step.Name.Stage))
            {
                step.Save();
            }
        });
        _ran.Enqueue(step.Name);
    }

    /// <summary>Reading the files takes one core, which leaves another to get the workbook's code compiled.</summary>
    private void WarmUpBeside(Step step)
    {
        if (step.Name.Stage == Stage.Ingest && workspace.Threads > 1 && selection.Covers(Stage.Publish))
        {
            JitWarmUp.Start();
        }
    }
}
