using EpiFlow.Pipelines.Publishing;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Running;

/// <summary>How every step of a pipeline stands, and which run is current.</summary>
internal sealed record PipelineStatus(IReadOnlyList<StepStatus> Steps, RunManifest? Current)
{
    /// <summary>Why the steps could not be judged, in which case there are none.</summary>
    public string? Error { get; private init; }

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

    /// <summary>Repairs <c>latest</c> where that is needed, unless a run is under way, which will do so itself.</summary>
    /// <returns>Why it could not be repaired; null if all is well.</returns>
    public static string? RepairLatest(string output)
    {
        var latest = new LatestFolder(output);
        try
        {
            if (new RunStore(output).Current() is not { } current || RunStore.Holds(latest.Location, current))
            {
                return null;
            }

            using var turn = FolderLock.TryTake(output);
            return turn is null ? null : latest.Repair();
        }
        catch (Exception error) when (BusyFiles.IsRefusal(error))
        {
            return $"{latest.Location} could not be checked and repaired. {error.Message}";
        }
    }
}
