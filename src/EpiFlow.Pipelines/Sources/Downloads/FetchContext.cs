using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>What the sources of one fetch share.</summary>
internal sealed record FetchContext(
    FetchScope Scope, IMessageListener Listener, WebSession Web, DownloadRetryPolicy RetryPolicy, DownloadManifest Manifest)
{
    public FetchOutcome Outcome { get; } = new();

    /// <summary>The files already dealt with, since two sources may read the same ones.</summary>
    public HashSet<string> Seen { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>Where a download lies until it has been checked.</summary>
    public string Incoming => Path.Combine(Scope.Input, Fetcher.OwnFolder, "download" + AtomicFile.Unfinished);

    public string NameOf(string path) => PortablePath.From(Scope.Input, path);
}
