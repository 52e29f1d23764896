using System.Text.Json;
using System.Text.Json.Serialization;
using EpiFlow.Pipelines.Runs.Running;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Work;
using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>All that is stored with a job, as one piece of JSON. It holds no secret.</summary>
internal sealed record JobData(ScheduledTask Task)
{
    private const string Key = "epiflow";

    /// <summary>The run that a part belongs to.</summary>
    public Attempt? Attempt { get; init; }

    public string? Part { get; init; }

    /// <summary>What a part computes, where its name does not say.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Piece>? Pieces { get; init; }

    public bool Done { get; init; }

    public static JobData Of(IJobDetail job) => JsonSerializer.Deserialize<JobData>(job.JobDataMap.GetString(Key)!, StoredJson.Compact)!;

    /// <summary>Gives a job these data, and has Quartz start it again if its node dies.</summary>
    public JobBuilder<IJob> AttachTo(JobBuilder<IJob> job) =>
        job.RequestRecovery().UsingJobData(Key, JsonSerializer.Serialize(this, StoredJson.Compact));
}
