using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Results;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>How every step of a pipeline stands, and which run is current.</summary>
internal sealed record PipelineStatus(IReadOnlyList<StepStatus> Steps, RunManifest? Current)
{
    /// <summary>Why the steps could not be judged, in which case there are none.</summary>
    public string? Error { get; private init; }

    /// <summary>Empty for a pipeline without regions.</summary>
    public IReadOnlyList<RegionOutcome> Regions { get; private init; } = [];

    /// <summary>The pieces that have a step to compute.</summary>
    public IReadOnlyList<Piece> StalePieces =>
    [
        .. Steps.Where(step => step.State != Freshness.Fresh && step.Step.Variant is not null)
            .Select(step => new Piece { Region = step.Step.Region, Variant = step.Step.Variant }).Distinct(),
    ];

    public static PipelineStatus Unknown(Workspace workspace, Exception error) =>
        new([], new RunStore(workspace.Output).Current()) { Error = Secrets.Redact(error.Message) };

    /// <summary>Writes nothing. Stale data are read afresh, since only their numbers can tell whether a fit is stale too.</summary>
    public static PipelineStatus Of(Workspace workspace, bool promote = false)
    {
        var steps = new RunSteps(workspace);
        List<StepStatus> statuses = [.. steps.Preview()];
        foreach (var region in steps.Regions.Where(region => region.Failure is null))
        {
            var loaded = region.ModelSteps.Select(Load).ToList();
            statuses.AddRange(region.IsChosen ? loaded : []);
        }

        statuses.AddRange(steps.Ensemble is { } ensemble ? [ensemble.Load()] : []);
        statuses.Add(new PublishStep(workspace, steps, promote).Status());
        return new(statuses, new RunStore(workspace.Output).Current()) { Regions = RegionOutcome.Of(steps) };
    }

    private static StepStatus Load(Step step)
    {
        var status = step.Load();
        return step.Checkpoint is { Header.Converged: false } ? status with { Reasons = ["it did not converge"] } : status;
    }
}
