using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>The copy of the current run that people open. It is swapped as a whole, so it never mixes two runs.</summary>
internal sealed class LatestFolder(string output)
{
    public string Location { get; } = Path.Combine(output, "latest");

    /// <summary>Renames a folder, in place of the system.</summary>
    public Action<string, string>? Move { get; init; }

    /// <summary>The run that it is a copy of, which may be older than the current one.</summary>
    public RunManifest? Run => RunStore.ReadManifest(Location);

    /// <summary>Makes it a copy of the current run, if it is not one. The caller holds the lock.</summary>
    /// <returns>Why that could not be done; null if it was.</returns>
    public string? Repair()
    {
        var runs = new RunStore(output);
        try
        {
            if (runs.Current() is { } run && !RunStore.Holds(Location, run) && runs.IsWhole(run))
            {
                AtomicFolder.Replace(Location, draft => Copy(run, runs.FolderOf(run.Id), draft), Move);
            }

            return null;
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            var cause = error.GetBaseException().Message.TrimEnd('.');
            return $"{Location} could not be brought up to date ({cause}). If a file in it is open, close that; "
                + "the next run or status will try again.";
        }
    }

    /// <summary>Takes the lock only if there is something to repair. A run that holds it will do the repair itself.</summary>
    /// <returns>Why it could not be repaired; null if all is well.</returns>
    public string? RepairUnlessInUse()
    {
        try
        {
            if (new RunStore(output).Current() is not { } current || RunStore.Holds(Location, current))
            {
                return null;
            }

            using var turn = FolderLock.TryTake(output);
            return turn is null ? null : Repair();
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            return $"{Location} could not be checked and repaired. {error.Message}";
        }
    }

    private static void Copy(RunManifest run, string from, string to)
    {
        foreach (var name in run.Files.Keys.Append(RunManifest.FileName))
        {
            var copy = Path.Combine(to, name);
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.Copy(Path.Combine(from, name), copy);
        }
    }
}
