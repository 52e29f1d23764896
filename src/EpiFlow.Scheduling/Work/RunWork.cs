using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;

namespace EpiFlow.Scheduling.Work;

/// <summary>A run, whose parts are its variants.</summary>
internal sealed class RunWork(Workspace workspace, IRunListener listener) : IDivisibleWork
{
    public IReadOnlyList<string> Divide()
    {
        new PipelineRun(workspace, new() { Until = Stage.Observe }, listener).Run();
        var stale = PipelineStatus.Of(workspace).Steps.Where(step => step.State != Freshness.Fresh);
        return [.. stale.Select(step => step.Step.Variant).OfType<string>().Distinct()];
    }

    public void Compute(string part) => new PipelineRun(workspace, new(), listener).Compute([new Piece { Variant = part }]);

    /// <summary>What a node published just before it died, or just before this one, is still this run's doing.</summary>
    public Verdict Finish(DateTimeOffset started)
    {
        var verdict = Verdicts.Of(new PipelineRun(workspace, new(), listener).Run(), workspace.Output);
        return verdict.Outcome == Outcome.Unchanged && new RunStore(workspace.Output).Current()?.Published >= started
            ? verdict with { Outcome = Outcome.Published }
            : verdict;
    }
}
