using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>Which stages a run covers, and which it repeats although they are fresh. By default, all that is stale.</summary>
internal sealed record StageSelection
{
    public Stage Until { get; init; } = Stage.Publish;

    /// <summary>This stage and all after it are repeated.</summary>
    public Stage? From { get; init; }

    /// <summary>This stage alone is repeated, from the checkpoints of those that it needs.</summary>
    public Stage? Only { get; init; }

    /// <summary>For a run that stops at the forecast and has no variants to weigh.</summary>
    public bool SkipsEvidence { get; init; }

    /// <summary>The stages before this are computed but not stored, where that is quicker than storing thousands of them.</summary>
    public Stage StoredFrom { get; init; } = Stage.Ingest;

    /// <summary>Whether the run needs the stage's result. A forecast does not need the evidence.</summary>
    public bool Covers(Stage stage) => stage <= (Only ?? Until) && !(stage == Stage.Evidence && (SkipsEvidence || Only == Stage.Forecast));

    public bool Forces(Stage stage) => stage == Only || stage >= From;

    /// <summary>Whether a stale stage may be run. The data stages always may: they take moments, and say what else is stale.</summary>
    public bool Allows(Stage stage) => Only is null || stage == Only || stage <= Stage.Observe;

    public bool Stores(Stage stage) => stage >= StoredFrom;

    /// <summary>Whether the step is needed, and is stale or forced.</summary>
    public bool Wants(StepStatus status) => Covers(status.Step.Stage) && (Forces(status.Step.Stage) || status.State != Freshness.Fresh);

    /// <exception cref="PipelineException">The step is needed and stale, but may not be run.</exception>
    public bool Runs(StepStatus status)
    {
        var stage = status.Step.Stage;
        var runs = Wants(status);
        if (runs && !Allows(stage))
        {
            var only = new StepName(Only!.Value);
            throw new PipelineException(
                $"--only {only}", $"it needs {status.Step}, which is not up to date: {status.Reason}. Use --until {only} to run both.");
        }

        return runs;
    }
}
