using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.History;

/// <summary>Keeps a history beside the pipeline's results, so that reading it needs neither the scheduler nor its database.</summary>
internal sealed class HistoryFile(string output, TaskKind kind)
{
    private readonly string _folder = Path.Combine(output, "history");

    private string Location => Path.Combine(_folder, $"{StoredJson.Word(kind)}.json");

    /// <summary>A missing or damaged file reads as an empty history.</summary>
    public RunHistory Read() => TryRead() ?? new RunHistory();

    /// <summary>What to say of a file that is there but cannot be understood; otherwise null.</summary>
    public string? Damage() =>
        File.Exists(Location) && TryRead() is null ? $"The history in {Location} is damaged. The next run starts a new one." : null;

    /// <summary>Has a lock of its own, held for a moment, since the history changes while a run holds the pipeline's.</summary>
    /// <param name="warn">Is told if a damaged file is replaced.</param>
    /// <returns>Whether anything changed.</returns>
    public bool Update(Func<RunHistory, RunHistory> change, Action<string> warn)
    {
        using var folderLock = FolderLock.Take(_folder, () => { }, TimeProvider.System, CancellationToken.None);
        AtomicFile.DiscardUnfinished(Location);
        var stored = TryRead();
        if (stored is null && File.Exists(Location))
        {
            var kept = $"{Location}.damaged";
            File.Move(Location, kept, overwrite: true);
            warn($"The history in {Location} was damaged, so a new one was started. The old file is kept as {Path.GetFileName(kept)}.");
        }

        var before = stored ?? new RunHistory();
        var after = change(before);
        if (after != before)
        {
            StoredJson.Write(Location, after);
        }

        return after != before;
    }

    /// <summary>JSON allows a null in a list, which no release writes.</summary>
    private RunHistory? TryRead() =>
        StoredJson.Read<RunHistory>(Location, RunHistory.CurrentFormat) is { } history && !history.Runs.Contains(null) ? history : null;
}
