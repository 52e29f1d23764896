using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Storage.Checkpoints;

namespace EpiFlow.Pipelines.Runs.Retention;

/// <summary>Removes the runs and checkpoints that <see cref="RetentionSettings"/> does not keep. It looks in no other folder.</summary>
internal static class Pruning
{
    /// <summary>Follows publishing, with the lock held. An experiment removes nothing, so a study cannot displace its own parts.</summary>
    /// <param name="steps">Those of the run just published, whose checkpoints stay.</param>
    /// <param name="run">Its id.</param>
    /// <returns>What went wrong, which is no reason to fail a run that is published; null if nothing did.</returns>
    public static string? Apply(Workspace workspace, IEnumerable<Step> steps, string run)
    {
        try
        {
            var used = steps.Select(step => Path.GetFullPath(step.MarkUsed())).ToHashSet();
            if (!workspace.Pipeline.Overrides.IsExperiment)
            {
                PruneCheckpoints(workspace, used);
                PruneRuns(workspace, run);
            }

            return null;
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            return $"Old results could not all be removed ({error.Message.TrimEnd('.')}). The next run will try again.";
        }
    }

    private static void PruneRuns(Workspace workspace, string published)
    {
        var runs = new RunStore(workspace.Output);
        var current = runs.Current();
        string?[] needed = [published, current?.Id, current?.PreviousRun, new LatestFolder(workspace.Output).Run?.Id];
        var surplus = runs.All()
            .GroupBy(run => (Experiment: run.Overrides.Count > 0, Converged: run.Converged || run.Overrides.Count > 0))
            .SelectMany(kind => Surplus(workspace, kind, run => run.Published, kind.Key.Experiment, workspace.Pipeline.Keep.Runs));
        foreach (var run in surplus.Where(run => !needed.Contains(run.Id)))
        {
            workspace.Cancellation.ThrowIfCancellationRequested();
            runs.Remove(run);
        }
    }

    private static void PruneCheckpoints(Workspace workspace, HashSet<string> used)
    {
        var surplus = CheckpointStore.AllUnder(workspace.Checkpoints)
            .GroupBy(each => (each.File.DirectoryName, each.File.Extension, each.Experiment), each => each.File)
            .SelectMany(kind =>
                Surplus(workspace, kind, file => file.LastWriteTimeUtc, kind.Key.Experiment, workspace.Pipeline.Keep.Checkpoints));
        foreach (var file in surplus.Where(file => !used.Contains(file.FullName)))
        {
            file.Delete();
        }
    }

    private static IEnumerable<T> Surplus<T>(
        Workspace workspace, IEnumerable<T> all, Func<T, DateTimeOffset> time, bool areExperiments, int own)
    {
        var keep = workspace.Pipeline.Keep;
        var now = workspace.Time.GetUtcNow();
        var newestFirst = all.OrderByDescending(time);
        return areExperiments
            ? newestFirst.Skip(keep.Experiments).Where(each => (now - time(each)).TotalDays >= keep.ExperimentDays)
            : newestFirst.Skip(own);
    }
}
