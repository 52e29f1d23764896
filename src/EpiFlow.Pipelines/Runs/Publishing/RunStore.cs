using System.Globalization;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>A pipeline's published runs, which never change, and the pointer to the current one. Writers hold the folder's lock.</summary>
internal sealed class RunStore(string folder)
{
    private const int PointerFormat = 1;
    private const int KeyInId = 8;

    private string Runs => Path.Combine(folder, "runs");

    private string PointerPath => Path.Combine(folder, "current.json");

    /// <summary>Whether a folder holds the run with all of its files as they were published.</summary>
    public static bool Holds(string path, RunManifest run) => ReadManifest(path)?.Id == run.Id && FileHashes.Match(path, run.Files);

    public static RunManifest? ReadManifest(string path) =>
        StoredJson.Read<RunManifest>(Path.Combine(path, RunManifest.FileName), RunManifest.CurrentFormat);

    public string FolderOf(string id) => Path.Combine(Runs, id);

    public bool IsWhole(RunManifest run) => Holds(FolderOf(run.Id), run);

    public RunManifest? Current() => StoredJson.Read<Pointer>(PointerPath, PointerFormat) is { } pointer ? Read(pointer.Run) : null;

    public void MakeCurrent(RunManifest run) => StoredJson.Write(PointerPath, new Pointer(PointerFormat, run.Id));

    /// <summary>The runs with this key, newest first.</summary>
    public IEnumerable<RunManifest> WithKey(string key) =>
        (Directory.Exists(Runs) ? Directory.GetDirectories(Runs, $"*-{key[..KeyInId]}*") : [])
            .Select(path => Read(Path.GetFileName(path)))
            .OfType<RunManifest>()
            .Where(run => run.Key == key)
            .OrderByDescending(run => run.Published);

    /// <summary>Leaves out any folder that is not a run, or is one in a later release's format.</summary>
    public IReadOnlyList<RunManifest> All() =>
        [.. (Directory.Exists(Runs) ? Directory.GetDirectories(Runs) : []).Select(Path.GetFileName).Select(ReadOwn).OfType<RunManifest>()];

    /// <summary>An unused name that sorts by time, in UTC.</summary>
    public string NewId(DateTimeOffset now, string key)
    {
        var id = $"{now.UtcDateTime.ToString("yyyyMMdd'T'HHmmss'Z'", CultureInfo.InvariantCulture)}-{key[..KeyInId]}";
        return Enumerable.Range(1, int.MaxValue).Select(n => n == 1 ? id : $"{id}-{n}").First(name => !Path.Exists(FolderOf(name)));
    }

    /// <summary>Has <paramref name="write"/> fill a folder, which appears among the runs only once it is whole.</summary>
    public RunManifest Add(Func<string, RunManifest> write)
    {
        var draft = Directory.CreateDirectory(AtomicFile.UnfinishedName(Path.Combine(folder, "run"))).FullName;
        try
        {
            var run = write(draft);
            StoredJson.Write(Path.Combine(draft, RunManifest.FileName), run);
            AtomicFolder.Flush(draft);
            Directory.CreateDirectory(Runs);
            AtomicFolder.Move(draft, FolderOf(run.Id));
            return run;
        }
        finally
        {
            AtomicFile.Discard(draft);
        }
    }

    /// <summary>The folder leaves the runs in one step, so that a crash cannot leave half of it among them.</summary>
    public void Remove(RunManifest run)
    {
        var doomed = AtomicFile.UnfinishedName(Path.Combine(folder, "run"));
        Directory.Move(FolderOf(run.Id), doomed);
        AtomicFile.Discard(doomed);
    }

    private RunManifest? Read(string id) => ReadManifest(FolderOf(id)) is { } run && run.Id == id ? run : null;

    private RunManifest? ReadOwn(string? id)
    {
        try
        {
            return Read(id!);
        }
        catch (PipelineException)
        {
            return null;
        }
    }

    private sealed record Pointer(int Format, string Run);
}
