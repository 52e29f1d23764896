using EpiFlow.Pipelines.Running;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Fetching;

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
