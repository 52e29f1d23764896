using EpiFlow.Pipelines.Storage;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Logging;

/// <summary>The scheduler's events. Monitors rely on the names of these methods and their fields, logged in snake case.</summary>
internal static partial class Log
{
    public const string Category = "epiflow";

    /// <summary>Adds the pipeline, the command and any part to each event, until it is disposed of.</summary>
    public static IDisposable? About(this ILogger log, ScheduledTask task, string? part = null) => log.BeginScope(
        new Dictionary<string, object?> { ["Pipeline"] = task.Name, ["Command"] = StoredJson.Word(task.Command), ["Part"] = part });

    [LoggerMessage(LogLevel.Information, "Scheduled for '{Cron}' in {TimeZone}. The next firing is due at {NextFiring:u}.")]
    public static partial void Scheduled(this ILogger log, string cron, string timeZone, DateTimeOffset? nextFiring);

    [LoggerMessage(LogLevel.Information, "No longer scheduled.")]
    public static partial void Unscheduled(this ILogger log);

    [LoggerMessage(LogLevel.Information, "Running until stopped. Schedules: {Schedules}, kept in {Store}.")]
    public static partial void Ready(this ILogger log, int schedules, string store);

    [LoggerMessage(LogLevel.Information, "Stopped. Unfinished work carries on at the next start, or on another node.")]
    public static partial void Stopped(this ILogger log);

    [LoggerMessage(LogLevel.Error, "{Store} was damaged, and is being made again from the settings. The old file is kept as {Kept}.")]
    public static partial void StoreDamaged(this ILogger log, string store, string kept);

    [LoggerMessage(LogLevel.Error, "The schedules have vanished from {Store}, and are being stored again from the settings.")]
    public static partial void StoreLost(this ILogger log, string store);

    [LoggerMessage(LogLevel.Information, "Started.")]
    public static partial void RunStarted(this ILogger log);

    [LoggerMessage(LogLevel.Warning, "Taking up work that was left when a node stopped.")]
    public static partial void Recovering(this ILogger log);

    [LoggerMessage(Message = "The last run has not ended, so this one waits for it.")]
    public static partial void Postponed(this ILogger log, LogLevel level);

    [LoggerMessage(LogLevel.Information, "Handed out in {Parts} parts.")]
    public static partial void Divided(this ILogger log, int parts);

    [LoggerMessage(LogLevel.Information, "{Step}: {Reason}.")]
    public static partial void StepStarted(this ILogger log, string step, string reason);

    [LoggerMessage(LogLevel.Information, "{Step}: {Share:P0}, {Activity}.")]
    public static partial void StepProgress(this ILogger log, string step, double share, string activity);

    [LoggerMessage(LogLevel.Information, "{Step}: done in {Seconds} s.")]
    public static partial void StepEnded(this ILogger log, string step, double seconds);

    [LoggerMessage(LogLevel.Information, "Ended as {Outcome} in {Seconds} s. Run: {Run}.")]
    public static partial void RunSucceeded(this ILogger log, string outcome, double seconds, string run);

    /// <summary>The same event for a backtest, which publishes no run.</summary>
    [LoggerMessage(LogLevel.Information, "Ended as {Outcome} in {Seconds} s.", EventName = nameof(RunSucceeded), EventId = 1)]
    public static partial void SucceededWithoutRun(this ILogger log, string outcome, double seconds);

    [LoggerMessage(LogLevel.Error, "Ended as {Outcome} in {Seconds} s. {Reason}")]
    public static partial void RunFailed(this ILogger log, string outcome, double seconds, string? reason);

    [LoggerMessage(LogLevel.Information, "Told the webhook on {Host}.")]
    public static partial void WebhookSent(this ILogger log, string host);

    [LoggerMessage(LogLevel.Error, "The webhook on {Host} could not be told. {Reason}")]
    public static partial void WebhookFailed(this ILogger log, string host, string reason);

    [LoggerMessage(LogLevel.Information, "{Message}")]
    public static partial void Note(this ILogger log, string message);

    [LoggerMessage(LogLevel.Warning, "{Message}")]
    public static partial void Warning(this ILogger log, string message);

    [LoggerMessage(LogLevel.Error, "EpiFlow has a fault. Please report it.")]
    public static partial void Fault(this ILogger log, Exception error);
}
