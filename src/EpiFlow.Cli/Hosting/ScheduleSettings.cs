using EpiFlow.Pipelines;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Scheduling;
using EpiFlow.Scheduling.Hosting;
using EpiFlow.Scheduling.Logging;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Cli.Hosting;

/// <summary>Reads the scheduler's settings. Only the commands that use them do, so a mistake here stops no other.</summary>
internal sealed class ScheduleSettings(Session session, AppConfiguration configuration)
{
    private const string Example = """[{"Pipeline": "demo", "Cron": "30 2 * * *", "TimeZone": "Europe/London"}]""";

    public AppSettings Machine { get; } = AppSettings.Read(configuration);

    /// <summary>There is at least one.</summary>
    public IReadOnlyList<ScheduledTask> RequiredTasks() => Tasks() is { Count: > 0 } tasks
        ? tasks
        : throw new PipelineException(configuration.Location, $"nothing is scheduled. In 'EpiFlow', add \"Schedules\": {Example}");

    public IReadOnlyList<ScheduledTask> Tasks()
    {
        List<ScheduledTask> tasks = [];
        foreach (var key in configuration.Items(AppConfiguration.Schedules))
        {
            var task = ReadTask(key);
            tasks.Add(tasks.Exists(other => $"{other}".Equals($"{task}", StringComparison.OrdinalIgnoreCase))
                ? throw configuration[$"{key}:Pipeline"].Error($"'{task}' is listed twice. Give it one line, such as '30 2,14 * * *'.")
                : task);
        }

        return tasks;
    }

    /// <summary>Apart from <see cref="Tasks"/>, since it loads Quartz.</summary>
    public void CheckTimes()
    {
        foreach (var key in configuration.Items(AppConfiguration.Schedules))
        {
            CronLine.Check(configuration[$"{key}:Cron"], configuration[$"{key}:TimeZone"], session.Time.GetUtcNow());
        }
    }

    public NodeSettings Node() => new()
    {
        PipelinesFolder = Machine.PipelinesFolder,
        InputFolder = Machine.InputFolder,
        OutputFolder = Machine.OutputFolder,
        Threads = Machine.Threads,
        Time = session.Time,
        Postgres = configuration["Postgres"] is { Exists: true } postgres ? ScheduleStore.ReadConnectionString(postgres) : null,
        NodeTimeout = TimeSpan.FromSeconds(
            configuration["NodeTimeoutSeconds"].Integer((int)NodeSettings.DefaultNodeTimeout.TotalSeconds, min: 4, max: 3600)),
        FailureWebhook = ReadWebhook(nameof(NodeSettings.FailureWebhook)),
        ForecastWebhook = ReadWebhook(nameof(NodeSettings.ForecastWebhook)),
    };

    /// <summary>The webhooks by their keys. There is at least one.</summary>
    public IReadOnlyList<(string Key, Webhook Webhook)> RequiredWebhooks()
    {
        string[] keys = [nameof(NodeSettings.FailureWebhook), nameof(NodeSettings.ForecastWebhook)];
        var webhooks = keys.Where(key => configuration[key].Exists).Select(key => (key, ReadWebhook(key)!)).ToList();
        return webhooks.Count > 0
            ? webhooks
            : throw new PipelineException(
                configuration.Location, "there is no webhook. In 'EpiFlow', set 'FailureWebhook' to its address.");
    }

    public LogOptions Logging() => new(
        session.Errors,
        configuration["LogFormat"].Choice<LogFormat>(session.IsInteractive ? LogFormat.Text : LogFormat.Json),
        configuration["LogLevel"].Choice<LogLevel>(LogLevel.Information));

    /// <summary>A complaint does not quote the address, which is often a secret.</summary>
    private static Uri ReadAddress(Setting setting) =>
        Uri.TryCreate(setting.Text(), UriKind.Absolute, out var address) && address.Scheme is "http" or "https"
            ? address
            : throw setting.Error("expected an address that starts with https:// or http://.");

    private Webhook? ReadWebhook(string key)
    {
        var format = configuration[$"{key}Format"].IfGiven()?.Choice<WebhookFormat>();
        return configuration[key].Exists ? new Webhook(ReadAddress(configuration[key]), format) : null;
    }

    private ScheduledTask ReadTask(string key)
    {
        if (configuration[key].Exists)
        {
            throw configuration[key].Error($"'Schedules' takes a list, such as {Example}");
        }

        configuration.Only(key, "Pipeline", "Cron", "TimeZone", "Fetch", "Command", "Input", "MaxAgeHours");
        var pipeline = Get("Pipeline").Exists ? Get("Pipeline") : throw Get("Pipeline").Expected("a pipeline's name, or its file's path");
        var cron = Get("Cron").Exists ? Get("Cron").Text() : throw Get("Cron").Expected("a cron line, such as '30 2 * * *'");
        return new(pipeline.PathText(), NameOf(pipeline), cron, Get("TimeZone").Text("UTC"))
        {
            Command = Get("Command").Choice<TaskKind>(TaskKind.Run),
            Fetch = Get("Fetch").Flag(),
            Input = Get("Input").Exists ? configuration.Folder($"{key}:Input") : null,
            MaxAgeHours = Get("MaxAgeHours").NumberAbove(0, ScheduledTask.DefaultMaxAgeHours),
        };

        Setting Get(string name) => configuration[$"{key}:{name}"];
    }

    private string NameOf(Setting pipeline)
    {
        try
        {
            return PipelineFile.Find(pipeline.Text(), Machine.PipelinesFolder).Name;
        }
        catch (PipelineException error)
        {
            throw pipeline.Error(error.Message);
        }
    }
}
