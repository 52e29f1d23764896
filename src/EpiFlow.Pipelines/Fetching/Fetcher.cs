using EpiFlow.Pipelines.Running;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Fetching;

/// <summary>Brings a pipeline's input folder up to date with its sources' addresses. One that fails does not stop the others.</summary>
internal sealed class Fetcher(Workspace workspace)
{
    /// <summary>In the input folder: the lock, the ledger, and downloads that are unfinished or were refused.</summary>
    public const string OwnFolder = ".downloads";

    public Func<string, string?> Variables { get; init; } = Environment.GetEnvironmentVariable;

    public FetchOutcome Fetch(IRunListener listener)
    {
        var sources = workspace.Pipeline.Data.Sources.Where(source => source.Download is not null).ToList();
        if (sources.Count == 0)
        {
            return new();
        }

        var own = Path.Combine(workspace.Input, OwnFolder);
        using var turn = FolderLock.Take(
            own, () => listener.Note($"Another fetch is using {workspace.Input}. Waiting for it."), workspace.Time, workspace.Cancellation);
        using var web = new WebSession(workspace.Time);
        var visit = new Visit(workspace, listener, web, new(workspace.Time, workspace.Cancellation), new(own));
        var targets = sources.Select(source => Target.Of(source, workspace.Input));
        DiscardUnfinished(targets.SelectMany(target => new[] { target.Folder, target.Superseded }).Append(own));
        try
        {
            sources.ForEach(source => new SourceFetch(visit, source, new(source.Download!, Variables)).Run());
            return visit.Outcome;
        }
        finally
        {
            AtomicFile.Discard(visit.Incoming);
        }
    }

    /// <summary>Looks only where a fetch writes, since the input folder may hold an output folder that is in use.</summary>
    private static void DiscardUnfinished(IEnumerable<string> folders)
    {
        foreach (var folder in folders.Where(Directory.Exists))
        {
            Array.ForEach(Directory.GetFiles(folder, "*" + AtomicFile.Unfinished), AtomicFile.Discard);
        }
    }
}
