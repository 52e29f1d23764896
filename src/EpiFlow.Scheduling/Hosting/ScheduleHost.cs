using System.Data.Common;
using System.Text.Json;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Alerts;
using EpiFlow.Scheduling.Jobs;
using EpiFlow.Scheduling.Logging;
using EpiFlow.Scheduling.Work;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Quartz;

namespace EpiFlow.Scheduling.Hosting;

/// <summary>Runs Quartz in the generic host. A node does one job at a time, and gives it all of its threads.</summary>
internal sealed class ScheduleHost(NodeSettings node, LogOptions logging)
{
    /// <summary>How soon an idle node notices a job that another has added.</summary>
    private static readonly TimeSpan ClusterPoll = TimeSpan.FromSeconds(1);

    /// <summary>How soon a store that has vanished is noticed.</summary>
    private static readonly TimeSpan StorePoll = TimeSpan.FromSeconds(5);

    private readonly ScheduleStore _store = new(node);

    /// <summary>Returns once <paramref name="stop"/> is cancelled and the job in hand has saved its place.</summary>
    public async Task Run(IReadOnlyList<ScheduledTask> tasks, bool fireNow, CancellationToken stop)
    {
        var isLost = await RunOnStore(tasks, fireNow, isRebuilding: false, stop);
        while (isLost && !stop.IsCancellationRequested)
        {
            isLost = await RunOnStore(tasks, fireNow: false, isRebuilding: true, stop);
        }
    }

    /// <summary>Runs until it is stopped, or its store is lost.</summary>
    /// <param name="isRebuilding">The store was lost, so the histories must say which runs are owed.</param>
    /// <returns>Whether the store was lost.</returns>
    private async Task<bool> RunOnStore(IReadOnlyList<ScheduledTask> tasks, bool fireNow, bool isRebuilding, CancellationToken stop)
    {
        using var claim = _store.Claim();
        using var host = Build();
        var log = host.Services.GetRequiredService<ILogger>();
        var journal = host.Services.GetRequiredService<Journal>();
        StoredSchedules schedules;
        try
        {
            if (_store.MoveAsideIfDamaged() is { } kept)
            {
                log.StoreDamaged(_store.Description, kept);
                isRebuilding = true;
            }

            var scheduler = await host.Services.GetRequiredService<ISchedulerFactory>().GetScheduler(stop);
            schedules = new StoredSchedules(scheduler, journal, log);
            await schedules.CheckFormat(_store.Description);
            await schedules.Match(tasks, task => fireNow || (isRebuilding && journal.IsOwedRun(task)));
            WarnOfMistakes(tasks, log);
            await host.StartAsync(CancellationToken.None);
        }
        catch (Exception error) when (error is SchedulerException or DbException or JsonException)
        {
            stop.ThrowIfCancellationRequested();
            throw _store.Explain(error);
        }

        log.Ready(tasks.Count, _store.Description);
        var isLost = await Watch(schedules, stop);
        if (isLost)
        {
            log.StoreLost(_store.Description);
        }

        await host.StopAsync(CancellationToken.None);
        if (!isLost)
        {
            log.Stopped();
        }

        return isLost;
    }

    /// <summary>Quartz takes a store that has gone for one that is down, and would wait for it for ever, firing nothing.</summary>
    /// <returns>True once the store is lost; false once <paramref name="stop"/> is cancelled.</returns>
    private async Task<bool> Watch(StoredSchedules schedules, CancellationToken stop)
    {
        while (true)
        {
            try
            {
                await Task.Delay(StorePoll, node.Time, stop);
                if (_store.HasVanished || !await schedules.AreStored(stop))
                {
                    return true;
                }
            }
            catch (Exception error) when (error is SchedulerException or DbException or OperationCanceledException)
            {
                if (stop.IsCancellationRequested || ScheduleStore.IsLoss(error))
                {
                    return !stop.IsCancellationRequested;
                }
            }
        }
    }

    /// <summary>A broken pipeline file is told of now rather than at night, but must not keep the other pipelines from running.</summary>
    private void WarnOfMistakes(IReadOnlyList<ScheduledTask> tasks, ILogger log)
    {
        foreach (var task in tasks)
        {
            using var scope = log.About(task);
            try
            {
                task.Load(node.PipelinesFolder);
            }
            catch (Exception error) when (Faults.IsForeseen(error))
            {
                log.Warning($"This will fail until it is put right: {error.Message}");
            }
        }
    }

    private IHost Build()
    {
        var mask = new SecretMask(ScheduleStore.PasswordIn(node.Postgres), node.Webhooks);
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Logging.AddProvider(new LineLogger(logging, mask, node.Time)).AddFilter((category, level) =>
            level >= logging.Level && (category == Log.Category || level >= LogLevel.Warning || logging.Level < LogLevel.Information));
        builder.Services
            .AddSingleton(node)
            .AddSingleton(mask)
            .AddSingleton(services => services.GetRequiredService<ILoggerFactory>().CreateLogger(Log.Category))
            .AddSingleton<IHostLifetime, CommandLifetime>()
            .AddSingleton<Alerter>()
            .AddSingleton<Journal>()
            .AddSingleton<Worker>()
            .AddQuartz(quartz => quartz
                .UseTimeProvider(node.Time)
                .UseTypeLoader(JobTypes.MapNames)
                .UseDefaultThreadPool(1)
                .UsePersistentStore(_store.Configure)
                .ConfigureScheduler(Configure))
            .AddQuartzHostedService(options =>
            {
                options.WaitForJobsToComplete = true;
                options.AwaitApplicationStarted = false;
            });
        return builder.Build();
    }

    private void Configure(QuartzSchedulerOptions options)
    {
        options.InstanceName = "epiflow";
        options.ShutdownJobInterruption = ShutdownJobInterruption.Always;
        if (node.IsClustered)
        {
            options.InstanceId = $"{Environment.MachineName}-{Guid.NewGuid():N}";
            options.IdleWaitTime = ClusterPoll;
        }
    }

    /// <summary>Leaves signals to the command, which handles them in one way for every subcommand.</summary>
    private sealed class CommandLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
