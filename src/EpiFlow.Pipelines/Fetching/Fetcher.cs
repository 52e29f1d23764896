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

/// <summary>What the sources of one fetch share.</summary>
internal sealed record Visit(Workspace Workspace, IRunListener Listener, WebSession Web, Patience Patience, Ledger Ledger)
{
    public FetchOutcome Outcome { get; } = new();

    /// <summary>The files already dealt with, since two sources may read the same ones.</summary>
    public HashSet<string> Seen { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Where a download lies until it has been checked.</summary>
    public string Incoming => Path.Combine(Workspace.Input, Fetcher.OwnFolder, "download" + AtomicFile.Unfinished);

    public string NameOf(string path) => PortablePath.From(Workspace.Input, path);
}
