using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>A job that Quartz starts again if a shutdown cuts it short, wherever that happens.</summary>
internal abstract class RecoverableJob : IJob
{
    /// <summary>Ample for the moment between a scheduler's first refusal and its cancelling of jobs.</summary>
    private static readonly TimeSpan CancellationLag = TimeSpan.FromSeconds(5);

    public async ValueTask Execute(IJobExecutionContext context, CancellationToken cancellationToken = default)
    {
        try
        {
            await Work(context, JobData.Of(context.JobDetail), cancellationToken);
        }
        catch (SchedulerException) when (context.Scheduler.Status != SchedulerStatus.Running)
        {
            // A scheduler that is stopping may refuse calls. Quartz keeps only a job that ends by its cancellation, so wait for that.
            await Task.Delay(CancellationLag, context.Scheduler.TimeProvider, cancellationToken);
            throw;
        }
    }

    protected abstract Task Work(IJobExecutionContext context, JobData data, CancellationToken cancellation);
}
