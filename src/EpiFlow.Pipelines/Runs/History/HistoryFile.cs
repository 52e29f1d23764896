using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.History;

/// <summary>Keeps a history beside the pipeline's results, so that reading it needs neither the scheduler nor its database.</summary>
internal sealed class HistoryFile(string output, TaskKind kind)
{
    private readonly string _folder = Path.Combine(output, "history");

    private string Location => Path.Combine(_folder, $"{StoredJson.Word(kind)}.json");

    /// <summary>A missing or damaged file reads as an empty history.</summary>
    public RunHistory Read() => StoredJson.Read<RunHistory>(Location, RunHistory.CurrentFormat) ?? new();

    /// <summary>Has a lock of its own, held for a moment, since the history changes while a run holds the pipeline's.</summary>
    /// <returns>Whether anything changed.</returns>
    public bool Update(Func<RunHistory, RunHistory> change)
    {
        using var folderLock = FolderLock.Take(_folder, () => { }, TimeProvider.System, CancellationToken.None);
        AtomicFile.DiscardUnfinished(Location);
        var before = Read();
        var after = change(before);
        if (after != before)
        {
            StoredJson.Write(Location, after);
        }

        return after != before;
    }
}
