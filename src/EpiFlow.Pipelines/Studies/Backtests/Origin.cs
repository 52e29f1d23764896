using EpiFlow.Ingest.Values;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Retention;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Studies.Backtests;

/// <summary>The pipeline as it would have run on one past release. It has a folder of its own, so it can run anywhere.</summary>
internal sealed class Origin(Workspace newest, Release release, string folder)
{
    private const int FailuresFormat = 1;

    private readonly Workspace _workspace = newest with
    {
        Pipeline = newest.Pipeline with { Overrides = newest.Pipeline.Overrides with { AsOf = release.LastDate } },
        Output = Path.Combine(folder, Figures.Text(release.Issued ?? release.LastDate)),
        Release = release,
    };

    private OriginResult? _finished;

    public Release Release => release;

    /// <summary>
    /// What tells it from the other origins: two vintages may end with the same period, but are issued on different days.
    /// </summary>
    public DateOnly Date => release.Issued ?? release.LastDate;

    public bool HasStarted => Directory.Exists(_workspace.Output);

    private Pipeline Pipeline => _workspace.Pipeline;

    /// <summary>
    /// The evidence only weighs variants against each other. The ready-made model is refitted sooner than it is read back.
    /// </summary>
    private StageSelection Stages => new()
    {
        Until = Stage.Ensemble,
        SkipsEvidence = Pipeline.Variants.Count == 1,
        StoredFrom = Pipeline.Disease is null ? Stage.Ingest : Stage.Ensemble,
    };

    private string FailuresPath => Path.Combine(_workspace.Output, "failures.json");

    /// <summary>Computes what is stale. What cannot be fitted is recorded for <see cref="Read"/>, and the rest goes on.</summary>
    public void Run(IRunListener listener, int threads)
    {
        var workspace = _workspace with { Threads = threads };
        using var folderLock = workspace.AcquireLock(listener.Note);
        Recovery.Prepare(workspace, listener.Warn);
        Dictionary<string, string> failures = [];
        var steps = new RunSteps(workspace);
        if (!steps.HasRegions)
        {
            // In one place each variant goes on its own, so that one which fails leaves the others to be scored.
            foreach (var variant in Pipeline.Variants)
            {
                var alone = workspace with { Pipeline = Pipeline with { Variants = [variant] } };
                Attempt(variant.Name, () =>
                    new StepRunner(alone, Stages with { Until = Stage.Forecast }, listener).Run(new RunSteps(alone)));
            }
        }

        if (failures.Count == 0 && (steps.HasRegions || Pipeline.HasEnsembleStage)
            && Attempt(OriginReader.WholeOrigin, () => new StepRunner(workspace, Stages, listener).Run(steps)))
        {
            foreach (var region in steps.Regions.Where(region => region.Failure is not null))
            {
                failures[OriginReader.KeyOf(region)] = region.Failure!.Reason;
            }

            _finished = new OriginReader(workspace, Stages, failures).Describe(steps);
        }

        StoredJson.Write(FailuresPath, new Failures(FailuresFormat, failures));

        bool Attempt(string key, Action work)
        {
            try
            {
                work();
                return true;
            }
            catch (Exception error) when (error is not OperationCanceledException && !BusyFiles.IsRefusal(error))
            {
                failures[key] = Faults.Describe(error);
                return false;
            }
        }
    }

    /// <summary>What the checkpoints hold for today's files and settings. It fits nothing and writes nothing.</summary>
    public OriginResult Read()
    {
        _workspace.Cancellation.ThrowIfCancellationRequested();
        var failures = StoredJson.Read<Failures>(FailuresPath, FailuresFormat)?.Variants ?? [];
        var result = _finished ?? new OriginReader(_workspace with { Threads = 1 }, Stages, failures).Read();
        _finished = result.IsFinished ? result : null;
        return result;
    }

    /// <summary>Why each variant, or each region, failed when the origin last ran.</summary>
    private sealed record Failures(int Format, Dictionary<string, string> Variants);
}
