using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using EpiFlow.Inference;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Names;

namespace EpiFlow.Pipelines.Stages.Steps;

/// <summary>A pipeline with the folders and the machine that it runs on.</summary>
/// <param name="Pipeline">What to run.</param>
/// <param name="Input">The folder of its source files.</param>
/// <param name="Output">Its own folder in the output folder.</param>
internal sealed record Workspace(Pipeline Pipeline, string Input, string Output)
{
    public int Threads { get; init; } = 1;

    public TimeProvider Time { get; init; } = TimeProvider.System;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Sources that several workspaces share, so that the files are read once. By default, each run reads its own.</summary>
    public SourceCache? Sources { get; init; }

    /// <summary>Whether its runs are parts of a study, and never become current even where no run is yet.</summary>
    public bool LeavesCurrentRun { get; init; }

    /// <summary>The one release of the first series to use, in a backtest. Otherwise it is the newest by <c>--as-of</c>.</summary>
    public Release? Release { get; init; }

    /// <summary>The code of the region whose steps these are, in a pipeline with regions.</summary>
    public string? Region { get; init; }

    public string Checkpoints => Path.Combine(Output, "checkpoints");

    /// <summary>Those of the region, if there is one. The hash keeps apart codes that a file system would take for the same.</summary>
    public string OwnCheckpoints => Region is null
        ? Checkpoints
        : Path.Combine(Checkpoints, "regions", $"{SafeNames.FilePart(Region)}-{StoredJson.Hash(Encoding.UTF8.GetBytes(Region))[..6]}");

    public FetchScope FetchScope => new(Pipeline.Data.Sources, Input, Time, Cancellation);

    /// <summary>The pipeline's sources, unread as yet.</summary>
    public SourceCache OpenSources() => new(Pipeline.Data, Input, Cancellation) { Threads = Threads };

    /// <summary>Waits until no other command is writing to the pipeline's output, and says so if it has to.</summary>
    public FolderLock AcquireLock(Action<string> say, bool shared = false)
    {
        var folderLock = FolderLock.Take(
            Output, () => say($"Another run is using {Output}. Waiting for it to end."), Time, Cancellation, shared);
        if (!folderLock.IsEnforced)
        {
            say($"Files cannot be locked in {Output}, so nothing keeps two runs apart. Start one at a time, or use another disk.");
        }

        return folderLock;
    }

    /// <summary>Seeds some work by its name, so that its numbers do not depend on what else runs, or where.</summary>
    public Execution ExecutionOf(string work)
    {
        var hash = SHA256.HashData(Encoding.UTF8.GetBytes($"{Pipeline.Seed} {work}"));
        return new(BinaryPrimitives.ReadUInt64LittleEndian(hash), Threads) { Cancellation = Cancellation };
    }
}
