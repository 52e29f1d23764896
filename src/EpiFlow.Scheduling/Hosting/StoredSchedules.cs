using System.Globalization;
using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Scheduling.Jobs;
using EpiFlow.Scheduling.Logging;
using EpiFlow.Scheduling.Work;
using Microsoft.Extensions.Logging;
using Quartz;

namespace EpiFlow.Scheduling.Hosting;

/// <summary>Makes the store agree with the settings. An unchanged trigger is left alone, since it remembers a missed firing.</summary>
internal sealed class StoredSchedules(IScheduler scheduler, Journal journal, ILogger log)
{
    /// <summary>Covers Quartz's tables, the jobs' keys and data, and the names of their types.</summary>
    private const int Format = 1;

    private static readonly JobKey FormatKey = new("format", "epiflow");

    private DateTimeOffset Now => scheduler.TimeProvider.GetUtcNow();

    /// <summary>The format is the description of a job that never fires, so that it is kept in the same way in any database.</summary>
    public async Task CheckFormat(string store)
    {
        if (await scheduler.GetJobDetail(FormatKey) is not { } marker)
        {
            var job = JobTypes.Firing(FormatKey).WithDescription($"{Format}").StoreDurably().Build();
            await scheduler.AddJob(job, AddJobOptions.Replacing);
        }
        else if (!int.TryParse(marker.Description, CultureInfo.InvariantCulture, out var format) || format > Format)
        {
            throw new PipelineException(store, "a newer release of EpiFlow keeps its schedules here. Install that release.");
        }
    }

    /// <summary>False where the store has been emptied since <see cref="CheckFormat"/>.</summary>
    public async Task<bool> AreStored(CancellationToken cancellation) => await scheduler.GetJobDetail(FormatKey, cancellation) is not null;

    /// <param name="firesNow">Whether a task is also to fire at once.</param>
    public async Task Match(IReadOnlyList<ScheduledTask> tasks, Func<ScheduledTask, bool> firesNow)
    {
        var stored = await scheduler.GetJobKeys(GroupMatcher<JobKey>.GroupEquals(FiringJob.Group));
        foreach (var job in await scheduler.GetJobDetails([.. stored.Except(tasks.Select(FiringJob.KeyOf))]))
        {
            var task = JobData.Of(job).Task;
            await scheduler.DeleteJobs([job.Key, .. await new Parts(scheduler, task).Keys()]);
            using var scope = log.About(task);
            journal.Unschedule(task);
            log.Unscheduled();
        }

        foreach (var task in tasks)
        {
            using var scope = log.About(task);
            await Store(task, firesNow(task));
        }

        await scheduler.ResetTriggersFromErrorState(GroupMatcher<TriggerKey>.AnyGroup());
    }

    private async Task Store(ScheduledTask task, bool fireNow)
    {
        var job = FiringJob.Describe(task);
        var line = CronLine.Of(task);
        var key = new TriggerKey(job.Key.Name, job.Key.Group);
        await scheduler.AddJob(job, AddJobOptions.Replacing);
        var old = await scheduler.GetTrigger(key) as ICronTrigger;
        var next = old?.NextFireTimeUtc;
        if (old?.CronExpressionString != line.CronExpressionString || old.TimeZone.Id != line.TimeZone.Id)
        {
            // A night that was missed is still owed, if the new line too would have fired while the scheduler was down.
            fireNow |= next is { } due && due <= Now && line.GetNextValidTimeAfter(due.AddSeconds(-1)) <= Now;
            var trigger = TriggerBuilder.Create(scheduler.TimeProvider).WithIdentity(key).ForJob(job).StartAt(Now.AddSeconds(1))
                .WithCronSchedule(line, cron => cron.WithMisfireInstruction(CronTriggerMisfireInstruction.FireAndProceed));
            next = await scheduler.ScheduleJob(trigger.Build(), ScheduleJobOptions.Replacing);
        }

        if (fireNow && !(next <= Now))
        {
            await FiringJob.FireOnce(scheduler, task, Now);
        }

        journal.Schedule(task, new Timetable(task.Cron, task.TimeZone, next));
        log.Scheduled(task.Cron, task.TimeZone, next);
    }
}
