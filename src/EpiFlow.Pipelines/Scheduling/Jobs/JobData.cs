using System.Text.Json;
using EpiFlow.Pipelines.Storage;
using Quartz;

namespace EpiFlow.Pipelines.Scheduling.Jobs;

/// <summary>All that is stored with a job, as one piece of JSON. It holds no secret.</summary>
internal sealed record JobData(ScheduledTask Task)
{
    private const string Key = "epiflow";

    /// <summary>The run that a part belongs to.</summary>
    public Attempt? Attempt { get; init; }

    public string? Part { get; init; }

    public bool Done { get; init; }

    public static JobData Of(IJobDetail job) => JsonSerializer.Deserialize<JobData>(job.JobDataMap.GetString(Key)!, StoredJson.Compact)!;

    /// <summary>A job with these data, which Quartz starts again if its node dies.</summary>
    public JobBuilder<TJob> Job<TJob>(JobKey key)
        where TJob : IJob =>
        JobBuilder.Create<TJob>().WithIdentity(key).RequestRecovery().UsingJobData(Key, JsonSerializer.Serialize(this, StoredJson.Compact));
}

/// <summary>What the job that ends a run must know of the one that began it.</summary>
/// <param name="Started">When, which identifies the run.</param>
/// <param name="FetchProblem">Why a download failed. The run goes on with the files that it has, but counts as failed.</param>
internal sealed record Attempt(DateTimeOffset Started, string? FetchProblem);
