using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Stages.Steps;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Logging;

/// <summary>Follows a run in the log, where a long step shows that it is alive once a minute.</summary>
internal sealed class LogListener(ILogger log, TimeProvider time) : IRunListener
{
    public void Note(string message) => log.Note(message);

    public void Warn(string message) => log.Warning(message);

    public void Track(StepStatus step, Action<Action<double, string>> work)
    {
        var name = step.Step.ToString();
        var started = time.GetTimestamp();
        var shown = 0;
        log.StepStarted(name, step.Reason);
        work((share, activity) =>
        {
            var minutes = (int)time.GetElapsedTime(started).TotalMinutes;
            if (Interlocked.Exchange(ref shown, minutes) < minutes)
            {
                log.StepProgress(name, share, activity);
            }
        });
        var seconds = Math.Round(time.GetElapsedTime(started).TotalSeconds, 2);
        log.StepEnded(name, seconds);
    }
}
