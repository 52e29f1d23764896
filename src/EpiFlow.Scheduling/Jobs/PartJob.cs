using EpiFlow.Scheduling.Logging;
using EpiFlow.Scheduling.Work;
using Microsoft.Extensions.Logging;
using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>A variant, a batch of regions or an origin, for any node to take. Whichever part ends last finishes the run.</summary>
internal sealed class PartJob(Worker worker, Journal journal, ILogger log) : RecoverableJob
{
    protected override async Task Work(IJobExecutionContext context, JobData data, CancellationToken cancellation)
    {
        var task = data.Task;
        var attempt = data.Attempt!;
        using var scope = log.About(task, data.Part);
        if (journal.HasEnded(task, attempt.Started) || (context.Recovering && !await journal.Recover(task, attempt.Started)))
        {
            return;
        }

        await worker.Compute(task, new Part(data.Part!, data.Pieces), cancellation);

        // Each part marks itself before it looks at the others, so at least one finds all done. Two may, which does no harm.
        var parts = new Parts(context.Scheduler, task);
        await parts.MarkDone(context.JobDetail);
        if ((await parts.Outstanding()).All(part => part.Done) && !journal.HasEnded(task, attempt.Started))
        {
            await journal.End(task, attempt.Started, await worker.Finish(task, attempt, cancellation));
        }
    }
}
