namespace EpiFlow.Pipelines.Storage.Checkpoints;

/// <summary>One step's checkpoints, a file for each key, so that an experiment never displaces the pipeline's own results.</summary>
internal sealed class CheckpointStore(string folder)
{
    private const string Finished = ".checkpoint";
    private const string Partial = ".partial";
    private const int KeyInName = 24;

    /// <summary>Every step's checkpoints under a folder, finished or not, but for those in a later release's format.</summary>
    public static IEnumerable<(FileInfo File, bool Experiment)> AllUnder(string root) =>
        from file in new DirectoryInfo(root).GetFiles("*", SearchOption.AllDirectories)
        where file.Extension is Finished or Partial
        let start = Checkpoint.Peek(file.FullName)
        where !start.IsNewer
        select (file, start.Header?.Experiment ?? false);

    /// <summary>A checkpoint's file time says when it was last used, which is what pruning goes by.</summary>
    /// <returns>Its path.</returns>
    public string MarkUsed(string key, DateTimeOffset now)
    {
        var path = PathOf(key, Finished);
        try
        {
            File.SetLastWriteTimeUtc(path, now.UtcDateTime);
        }
        catch (UnauthorizedAccessException)
        {
            // Only its owner may set a file's time, so another user's keeps the time at which it was written.
        }

        return path;
    }

    /// <exception cref="PipelineException">A later release wrote it, so it must be neither read nor replaced.</exception>
    public Checkpoint? Load(string key) => Load(key, Finished);

    /// <summary>What a stage had saved when it was interrupted.</summary>
    public Checkpoint? LoadPartial(string key) => Load(key, Partial);

    /// <summary>Whether there is a file for the key, whole or not.</summary>
    public bool Has(string key) => File.Exists(PathOf(key, Finished));

    public bool HasPartial(string key) => File.Exists(PathOf(key, Partial));

    public void Save(Checkpoint checkpoint)
    {
        AtomicFile.Write(PathOf(checkpoint.Header.Key, Finished), checkpoint.WriteTo);
        AtomicFile.Discard(PathOf(checkpoint.Header.Key, Partial));
    }

    public void SavePartial(Checkpoint checkpoint) => AtomicFile.Write(PathOf(checkpoint.Header.Key, Partial), checkpoint.WriteTo);

    /// <summary>The headers of all finished checkpoints: the pipeline's own before experiments, and the newest first.</summary>
    public IReadOnlyList<CheckpointHeader> Headers() =>
    [
        .. (Directory.Exists(folder) ? Directory.GetFiles(folder, "*" + Finished) : [])
            .Select(path => Checkpoint.Peek(path).Header)
            .OfType<CheckpointHeader>()
            .OrderBy(header => header.Experiment)
            .ThenByDescending(header => header.Finished),
    ];

    private Checkpoint? Load(string key, string extension)
    {
        var path = PathOf(key, extension);
        try
        {
            return !File.Exists(path) ? null
                : Checkpoint.Parse(File.ReadAllBytes(path)) is { } found && found.Header.Key == key ? found
                : Checkpoint.Peek(path).IsNewer ? throw StoredJson.NewerFormat(path)
                : null;
        }
        catch (IOException)
        {
            // One that the disk cannot give back, or that was pruned just now, is recomputed like any that is damaged.
            return null;
        }
    }

    private string PathOf(string key, string extension) => Path.Combine(folder, key[..KeyInName] + extension);
}
