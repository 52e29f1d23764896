using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Alerts;
using EpiFlow.Scheduling.Logging;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Work;

/// <summary>Tells the history, the log and the webhook what became of runs. A full disk silences only the first.</summary>
internal sealed class Journal(NodeSettings node, Alerter alerter, SecretMask mask, ILogger log)
{
    /// <summary>A run that kills its node, by using all the memory say, would otherwise be recovered for ever, ahead of the rest.</summary>
    public const int MaxRecoveries = 10;

    private DateTimeOffset Now => node.Time.GetUtcNow();

    public void Schedule(ScheduledTask task, Timetable timetable) => Update(task, history => history with { Schedule = timetable });

    public void Unschedule(ScheduledTask task) => Update(task, history => Superseded(history) with { Schedule = null });

    /// <summary>Opens a run, or with <paramref name="recovering"/> takes up the one that was under way.</summary>
    /// <returns>Its start.</returns>
    public DateTimeOffset Begin(ScheduledTask task, bool recovering)
    {
        var started = Now;
        Update(task, history =>
        {
            var resumed = recovering ? history.UnderWay : null;
            started = resumed?.Started ?? started;
            return resumed is null ? Superseded(history) with { UnderWay = new(started, 0) } : history;
        });
        log.RunStarted();
        return started;
    }

    /// <summary>Counts a recovery, and fails the run if it is one too many.</summary>
    /// <returns>Whether to carry on.</returns>
    public async Task<bool> Recover(ScheduledTask task, DateTimeOffset started)
    {
        var count = 0;
        Update(task, history => history.UnderWay is { } run && run.Started == started
            ? history with { UnderWay = run with { Recoveries = count = run.Recoveries + 1 } }
            : history);
        log.Recovering();
        if (count > MaxRecoveries)
        {
            var message = $"Its node stopped {count} times before it could end. Check the machine's memory. The next firing carries on.";
            await End(task, started, new(Outcome.Failed, Message: message));
        }

        return count <= MaxRecoveries;
    }

    /// <summary>Whether the history shows a firing that was missed, or a run that was cut short.</summary>
    public bool IsOwedRun(ScheduledTask task) => Guard(() =>
    {
        var history = task.History(node.OutputFolder).Read();
        return history.UnderWay is not null || history.Schedule?.NextFiring <= Now;
    }) ?? false;

    public bool HasEnded(ScheduledTask task, DateTimeOffset started) =>
        Guard(() => task.History(node.OutputFolder).Read().HasEnded(started)) ?? false;

    /// <summary>Safe to repeat: a run that has ended already is not told of again.</summary>
    public async Task End(ScheduledTask task, DateTimeOffset started, Verdict verdict)
    {
        var ended = Now;
        var message = verdict.Message is null ? null : mask.Apply(verdict.Message);
        verdict = verdict with { Message = message };
        if (Update(task, history => history.HasEnded(started) ? history : history.With(verdict, started, ended, scheduled: true)) == false)
        {
            return;
        }

        var outcome = StoredJson.Word(verdict.Outcome);
        var seconds = Math.Round((ended - started).TotalSeconds, 1);
        if (verdict is { Succeeded: true, Run: { } run })
        {
            log.RunSucceeded(outcome, seconds, run);
        }
        else if (verdict.Succeeded)
        {
            log.SucceededWithoutRun(outcome, seconds);
        }
        else
        {
            log.RunFailed(outcome, seconds, message);
        }

        await alerter.RunEnded(task, started, verdict);
    }

    private RunHistory Superseded(RunHistory history) =>
        history.UnderWay is { } run ? history.With(new(Outcome.Interrupted), run.Started, Now, scheduled: true) : history;

    private bool? Update(ScheduledTask task, Func<RunHistory, RunHistory> change) =>
        Guard(() => task.History(node.OutputFolder).Update(change, log.Warning));

    /// <summary>Null where the history cannot be used.</summary>
    private bool? Guard(Func<bool> use)
    {
        try
        {
            return use();
        }
        catch (Exception error) when (Faults.IsForeseen(error))
        {
            log.Warning($"The history could not be kept. {error.Message}");
            return null;
        }
    }
}
