using Quartz;

namespace EpiFlow.Scheduling.Jobs;

/// <summary>
/// The names under which Quartz stores the job types. They are those of release 1.0, when the jobs were in another assembly, and are
/// part of the store's format. Quartz's type loader maps them to today's classes.
/// </summary>
internal static class JobTypes
{
    private const string FiringName = "EpiFlow.Pipelines.Scheduling.Jobs.FiringJob, EpiFlow.Pipelines";
    private const string PartName = "EpiFlow.Pipelines.Scheduling.Jobs.PartJob, EpiFlow.Pipelines";

    /// <summary>Two firings of one schedule never overlap.</summary>
    public static JobBuilder<IJob> Firing(JobKey key) => Named(FiringName, key).DisallowConcurrentExecution(true);

    public static JobBuilder<IJob> Part(JobKey key) => Named(PartName, key).DisallowConcurrentExecution(false);

    public static void MapNames(TypeLoaderOptions loader) => loader.Map(FiringName, typeof(FiringJob)).Map(PartName, typeof(PartJob));

    // Quartz would otherwise read this flag from the class's attributes, and cannot find the class until the job has been stored.
    private static JobBuilder<IJob> Named(string typeName, JobKey key) =>
        JobBuilder.Create().OfType((JobType)typeName).WithIdentity(key).PersistJobDataAfterExecution(false);
}
