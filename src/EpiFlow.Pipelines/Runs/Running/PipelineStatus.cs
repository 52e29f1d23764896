using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Pipelines.Runs.Running;

/// <summary>How every step of a pipeline stands, and which run is current.</summary>
internal sealed record PipelineStatus(IReadOnlyList<StepStatus> Steps, RunManifest? Current)
{
    /// <summary>Why the steps could not be judged, in which case there are none.</summary>
    public string? Error { get; private init; }

    /// <summary>The pieces that have a step to compute.</summary>
    public IReadOnlyList<Piece> StalePieces =>
    [
        .. Steps.Where(step => step.State != Freshness.Fresh && step.Step.Variant is not null)
            .Select(step => new Piece { Variant = step.Step.Variant }).Distinct(),
    ];

    public static PipelineStatus Unknown(Workspace workspace, Exception error) =>
        new([], new RunStore(workspace.Output).Current()) { Error = Secrets.Redact(error.Message) };

    /// <summary>Writes nothing. Stale data are read afresh, since only their numbers can tell whether a fit is stale too.</summary>
    public static PipelineStatus Of(Workspace workspace, bool promote = false)
    {
        var data = new DataSteps(workspace);
        List<StepStatus> steps = [.. data.Preview()];
        var variants = VariantSteps.Of(workspace, data.Observe.Result);
        foreach (var step in variants.SelectMany(variant => variant.All))
        {
            var status = step.Load();
            steps.Add(step.Checkpoint is { Header.Converged: false } ? status with { Reasons = ["it did not converge"] } : status);
        }

        steps.Add(new PublishStep(workspace, data, variants, promote).Status());
        return new(steps, new RunStore(workspace.Output).Current());
    }
}
