using EpiFlow.Pipelines.Publishing;
using EpiFlow.Pipelines.Running;
using EpiFlow.Pipelines.Stages;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.History;

/// <summary>Says how a run ended, by one measure whether the scheduler or a person started it.</summary>
internal static class Verdicts
{
    public static Verdict Of(Exception error) =>
        new(Outcome.Failed, Message: Faults.IsForeseen(error) ? error.Message : $"{error.GetType().Name}: {error.Message}");

    /// <summary>A run succeeds only if it leaves its results in <c>latest</c>.</summary>
    public static Verdict Of(RunOutcome outcome, string output)
    {
        var (run, latest) = (outcome.Published!, new LatestFolder(output).Location);
        return !outcome.Converged ? new(Outcome.NotConverged, run.Id, outcome.Shortfall)
            : run.Folder != latest ? new(Outcome.Failed, run.Id, $"{latest} could not be brought up to date. Close any open file in it.")
            : new(run.IsNew ? Outcome.Published : Outcome.Unchanged, run.Id);
    }

    public static Verdict Of(BacktestReport report, bool isNew) => report.Problems.Count > 0
        ? new(Outcome.NotConverged, Message: $"{report.Problems.Count} of {report.Fits.Count} fits gave no converged forecast.")
        : new(isNew ? Outcome.Published : Outcome.Unchanged);

    /// <summary>Runs a whole pipeline for a person or a script, and adds the result to its history.</summary>
    public static RunOutcome Record(Workspace workspace, Func<RunOutcome> run, Action<string> warn)
    {
        var started = workspace.Time.GetUtcNow();
        try
        {
            var outcome = run();
            Add(Of(outcome, workspace.Output));
            return outcome;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            Add(Of(error));
            throw;
        }

        void Add(Verdict verdict)
        {
            try
            {
                new HistoryFile(workspace.Output, TaskKind.Run)
                    .Update(history => history.With(verdict, started, workspace.Time.GetUtcNow(), scheduled: false));
            }
            catch (Exception error) when (Faults.IsForeseen(error))
            {
                warn($"this run could not be added to the history. {error.Message}");
            }
        }
    }
}
