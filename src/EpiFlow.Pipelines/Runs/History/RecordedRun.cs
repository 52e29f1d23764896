using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Runs.History;

/// <summary>A whole run that a person or a script starts, which is added to the pipeline's history unless it is cancelled.</summary>
internal sealed class RecordedRun(Workspace workspace, Action<string> warn)
{
    private readonly DateTimeOffset _started = workspace.Time.GetUtcNow();

    public RunOutcome Run(Func<RunOutcome> run)
    {
        try
        {
            var outcome = run();
            Add(Verdicts.Of(outcome, workspace));
            return outcome;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Add(Verdicts.Of(error));
            throw;
        }
    }

    private void Add(Verdict verdict)
    {
        try
        {
            new HistoryFile(workspace.Output, TaskKind.Run)
                .Update(history => history.With(verdict, _started, workspace.Time.GetUtcNow(), scheduled: false), warn);
        }
        catch (Exception error) when (Faults.IsForeseen(error))
        {
            warn($"this run could not be added to the history. {error.Message}");
        }
    }
}
