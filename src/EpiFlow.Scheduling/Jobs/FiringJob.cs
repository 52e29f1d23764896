using EpiFlow.Scheduling.Logging;
using EpiFlow.Scheduling.Work;
using Microsoft.Extensions.Logging;
using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>What a cron line fires: downloads, and then does the work or, in a cluster, hands it out in parts.</summary>
[DisallowConcurrentExecution]
internal sealed class FiringJob(NodeSettings node, Worker worker, Journal journal, ILogger log) : RecoverableJob
{
    public const string Group = "schedules";

    private static readonly TimeSpan Postponement = TimeSpan.FromSeconds(10);

    public static JobKey KeyOf(ScheduledTask task) => new(task.ToString(), Group);

    public static IJobDetail Describe(ScheduledTask task) =>
        new JobData(task).AttachTo(JobTypes.Firing(KeyOf(task))).StoreDurably().Build();

    /// <summary>Adds a firing outside the line, unless one is waiting already.</summary>
    public static async Task FireOnce(IScheduler scheduler, ScheduledTask task, DateTimeOffset at)
    {
        var job = KeyOf(task);
        var waiting = await scheduler.GetTriggersOfJob(job);
        if (!waiting.Any(trigger => trigger is not ICronTrigger && trigger.NextFireTimeUtc is not null))
        {
            await scheduler.ScheduleJob(TriggerBuilder.Create(scheduler.TimeProvider).ForJob(job).StartAt(at).Build());
        }
    }

    protected override async Task Work(IJobExecutionContext context, JobData data, CancellationToken cancellation)
    {
        var task = data.Task;
        using var scope = log.About(task);
        if (context.Trigger is ICronTrigger)
        {
            journal.Schedule(task, new(task.Cron, task.TimeZone, context.NextFireTimeUtc));

            // Quartz merges only firings that are over a minute late. Of the rest, the last one due stands for them all.
            if (context.NextFireTimeUtc <= context.FireTimeUtc)
            {
                return;
            }
        }

        var parts = new Parts(context.Scheduler, task);
        if ((await parts.Outstanding()).Count == 0)
        {
            await Run(task, parts, context.Recovering, cancellation);
        }
        else if (!context.Recovering)
        {
            log.Postponed(context.Trigger is ICronTrigger ? LogLevel.Warning : LogLevel.Debug);
            await FireOnce(context.Scheduler, task, node.Time.GetUtcNow() + Postponement);
        }
    }

    private async Task Run(ScheduledTask task, Parts parts, bool recovering, CancellationToken cancellation)
    {
        var started = journal.Begin(task, recovering);
        if (recovering && !await journal.Recover(task, started))
        {
            return;
        }

        var attempt = new Attempt(started, task.Fetch ? await worker.Fetch(task, cancellation) : null);
        if (node.IsClustered && await worker.Divide(task, cancellation) is { Count: > 1 } divided)
        {
            await parts.Add(attempt, divided);
            log.Divided(divided.Count);
        }
        else
        {
            await journal.End(task, started, await worker.Finish(task, attempt, cancellation));
        }
    }
}
