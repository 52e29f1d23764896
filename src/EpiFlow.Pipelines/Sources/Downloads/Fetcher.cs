using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Brings a pipeline's input folder up to date with its sources' addresses. One that fails does not stop the others.</summary>
internal sealed class Fetcher(FetchScope scope)
{
    /// <summary>In the input folder: the lock, the manifest, and downloads that are unfinished or were refused.</summary>
    public const string OwnFolder = ".downloads";

    public Func<string, string?> Variables { get; init; } = Environment.GetEnvironmentVariable;

    public FetchOutcome Fetch(IMessageListener listener)
    {
        var sources = scope.Sources.Where(source => source.Download is not null).ToList();
        if (sources.Count == 0)
        {
            return new();
        }

        var own = Path.Combine(scope.Input, OwnFolder);
        using var folderLock = FolderLock.Take(
            own, () => listener.Note($"Another fetch is using {scope.Input}. Waiting for it."), scope.Time, scope.Cancellation);
        using var web = new WebSession(scope.Time);
        var retryPolicy = new DownloadRetryPolicy(scope.Time, scope.Cancellation);
        var context = new FetchContext(scope, listener, web, retryPolicy, new DownloadManifest(own));
        var targets = sources.Select(source => Target.Of(source, scope.Input));
        DiscardUnfinished(targets.SelectMany(target => new[] { target.Folder, target.Superseded }).Append(own));
        try
        {
            sources.ForEach(source => new SourceFetch(context, source, new Credentials(source.Download!, Variables)).Run());
            return context.Outcome;
        }
        finally
        {
            AtomicFile.Discard(context.Incoming);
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
