using EpiFlow.Scheduling.Work;
using Polly;
using Polly.Retry;
using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>The parts of a task's run, which are a group of jobs in Quartz's store. Quartz removes each once it has ended.</summary>
internal sealed class Parts(IScheduler scheduler, ScheduledTask task)
{
    private readonly string _group = $"parts of {task}";

    // A job that gave up while the database was away would count as ended, and leave its run unpublished.
    private readonly ResiliencePipeline _patience = new ResiliencePipelineBuilder { TimeProvider = scheduler.TimeProvider }
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(
                attempt.Outcome.Exception is JobPersistenceException && scheduler.Status == SchedulerStatus.Running),
            MaxRetryAttempts = 720,
            Delay = TimeSpan.FromSeconds(5),
        })
        .Build();

    public async Task<IReadOnlyCollection<JobKey>> Keys() => [.. await scheduler.GetJobKeys(GroupMatcher<JobKey>.GroupEquals(_group))];

    /// <summary>Adds all or none. They are backdated, so that this run is finished before any waiting firing is taken.</summary>
    public async Task Add(Attempt attempt, IReadOnlyList<Part> parts)
    {
        var due = attempt.Started.AddDays(-1);
        var jobs = parts.Select((part, index) => new JobData(task) { Attempt = attempt, Part = part.Name, Pieces = part.Pieces }
            .AttachTo(JobTypes.Part(new JobKey($"{attempt.Started.UtcTicks} {index:D4}", _group))).WithDescription(part.Name).Build());
        var triggers = jobs.ToDictionary(job => job, IReadOnlyCollection<ITrigger> (job) =>
        [
            TriggerBuilder.Create(scheduler.TimeProvider).WithIdentity(job.Key.Name, _group).ForJob(job).StartAt(due)
                .WithSimpleSchedule(once => once.WithMisfireInstruction(SimpleTriggerMisfireInstruction.IgnoreMisfires)).Build(),
        ]);
        await _patience.ExecuteAsync(cancellation => scheduler.ScheduleJobs(triggers, ScheduleJobOptions.Replacing, cancellation));
    }

    public async Task MarkDone(IJobDetail job)
    {
        var done = (JobData.Of(job) with { Done = true }).AttachTo(JobTypes.Part(job.Key)).WithDescription(job.Description).Build();
        await _patience.ExecuteAsync(cancellation => scheduler.AddJob(done, AddJobOptions.ReplacingAndStoringNonDurable, cancellation));
    }

    /// <summary>Those that are waiting, running or to be recovered.</summary>
    public async Task<IReadOnlyList<JobData>> Outstanding() => await _patience.ExecuteAsync(async cancellation =>
    {
        List<JobData> parts = [];
        foreach (var job in await scheduler.GetJobDetails(await Keys(), cancellation))
        {
            var part = JobData.Of(job);
            if ((await scheduler.GetTriggersOfJob(job.Key, cancellation)).Count > 0)
            {
                parts.Add(part);
            }
            else if (part.Done)
            {
                // A node that was wrongly taken for dead marks its part after another has ended it, and so stores it again.
                await scheduler.DeleteJob(job.Key, cancellation);
            }
        }

        return parts;
    });
}
