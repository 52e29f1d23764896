using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Backtests;

namespace EpiFlow.Pipelines.Runs.History;

/// <summary>Says how a run ended, by one measure whether the scheduler or a person started it.</summary>
internal static class Verdicts
{
    public static Verdict Of(Exception error) =>
        new(Outcome.Failed, Message: Faults.IsForeseen(error) ? error.Message : $"{error.GetType().Name}: {error.Message}");

    /// <summary>A run succeeds only if it leaves its results in <c>latest</c>.</summary>
    public static Verdict Of(RunOutcome outcome, Workspace workspace)
    {
        var run = outcome.Published!;
        var latest = new LatestFolder(workspace.Output).Location;
        var problems = RunProblem.Of(new RunStore(workspace.Output).Current(), workspace.Time.GetUtcNow());
        return !outcome.Converged ? new(Outcome.NotConverged, run.Id, outcome.Shortfall)
            : run.Folder != latest ? new(Outcome.Failed, run.Id, $"{latest} could not be brought up to date. Close any open file in it.")
            : new(run.IsNew ? Outcome.Published : Outcome.Unchanged, run.Id, RunProblem.Summary(problems));
    }

    public static Verdict Of(BacktestReport report, bool isNew) => report.Problems.Count > 0
        ? new(Outcome.NotConverged, Message: $"{report.Problems.Count} of {report.Fits.Count} fits gave no converged forecast.")
        : new(isNew ? Outcome.Published : Outcome.Unchanged);
}
