using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.Retention;

/// <summary>Puts an output folder in order before a run, whatever became of the one before.</summary>
internal static class Recovery
{
    /// <summary>The caller holds the lock.</summary>
    /// <exception cref="PipelineException">A later release wrote the folder, in which case nothing is changed.</exception>
    public static void Prepare(Workspace workspace, Action<string> warn)
    {
        var runs = new RunStore(workspace.Output);
        var current = runs.Current();
        var copied = new LatestFolder(workspace.Output).Run;
        DiscardUnfinished(workspace);

        // With no current run, an experiment would take its place unasked.
        if (current is null && copied is not null && runs.IsWhole(copied))
        {
            runs.MakeCurrent(copied);
            warn($"current.json in {workspace.Output} was missing or damaged. It now names run {copied.Id}, which latest holds.");
        }
    }

    /// <summary>With the lock held, anything unfinished belongs to a run that died.</summary>
    private static void DiscardUnfinished(Workspace workspace)
    {
        const string Pattern = "*" + AtomicFile.Unfinished;
        var checkpoints = Directory.Exists(workspace.Checkpoints)
            ? Directory.GetFiles(workspace.Checkpoints, Pattern, SearchOption.AllDirectories)
            : [];
        foreach (var path in Directory.GetFileSystemEntries(workspace.Output, Pattern).Concat(checkpoints))
        {
            AtomicFile.Discard(path);
        }
    }
}
