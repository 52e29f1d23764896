using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Checkpoints;

/// <summary>One step's checkpoints, a file for each key, so that an experiment never displaces the pipeline's own results.</summary>
internal sealed class CheckpointStore(string folder)
{
    private const string Finished = ".checkpoint";
    private const string Partial = ".partial";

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
            .Select(Checkpoint.PeekHeader)
            .OfType<CheckpointHeader>()
            .OrderBy(header => header.Experiment)
            .ThenByDescending(header => header.Finished),
    ];

    private Checkpoint? Load(string key, string extension)
    {
        var path = PathOf(key, extension);
        return File.Exists(path) && Checkpoint.Parse(File.ReadAllBytes(path)) is { } found && found.Header.Key == key ? found : null;
    }

    private string PathOf(string key, string extension) => Path.Combine(folder, key[..24] + extension);
}
