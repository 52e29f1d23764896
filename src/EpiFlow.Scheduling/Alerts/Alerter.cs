using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Logging;
using Microsoft.Extensions.Logging;

namespace EpiFlow.Scheduling.Alerts;

/// <summary>
/// Decides what the webhooks hear when a run ends. Every failure is posted. A problem that lasts, and a new forecast, are posted once:
/// the history records what was delivered, so one that was not is tried again after the next run.
/// </summary>
internal sealed class Alerter(NodeSettings node, SecretMask mask, ILogger log)
{
    private readonly WebhookClient _client = new(node.Time);

    public async Task RunEnded(ScheduledTask task, DateTimeOffset started, Verdict verdict)
    {
        var failure = new Alert(AlertKind.Failure, $"EpiFlow: {task} failed.", verdict.Message)
        {
            Task = task,
            Started = started,
            Outcome = verdict.Outcome,
            Run = verdict.Run,
        };
        if (!verdict.Succeeded)
        {
            await Send(node.FailureWebhook, failure);
        }

        try
        {
            if (task.Command == TaskKind.Run && new RunStore(Path.Combine(node.OutputFolder, task.Name)).Current() is { } current)
            {
                var history = task.History(node.OutputFolder);
                var about = failure with { Run = current.Id };
                await TellOfProblems(history, current, about);
                await TellOfForecast(history, current, about);
            }
        }
        catch (Exception error) when (Faults.IsForeseen(error))
        {
            log.Warning($"The current run could not be looked at for alerts. {error.Message}");
        }
    }

    private async Task TellOfProblems(HistoryFile history, RunManifest run, Alert about)
    {
        var problems = RunProblem.Of(run, node.Time.GetUtcNow());
        var told = history.Read().Alerted;
        var untold = problems.Where(problem => !told.Contains(problem.Key)).ToList();
        var alert = about with
        {
            Kind = AlertKind.Attention,
            Headline = $"EpiFlow: {about.Task} needs attention.",
            Message = RunProblem.Summary(untold),
        };
        var isTold = untold.Count > 0 && await Send(node.FailureWebhook, alert);

        // A problem that has ended is forgotten, so that it is announced again if it returns.
        string[] keys = [.. problems.Select(problem => problem.Key).Where(key => isTold || told.Contains(key)).Distinct()];
        history.Update(stored => stored.Alerted.SequenceEqual(keys) ? stored : stored with { Alerted = keys }, log.Warning);
    }

    /// <summary>A run may be published again with the same numbers, as when its source becomes late, and is then no news.</summary>
    private async Task TellOfForecast(HistoryFile history, RunManifest run, Alert about)
    {
        var forecast = run.Files.GetValueOrDefault("forecast.csv", run.Key);
        var alert = about with
        {
            Kind = AlertKind.Forecast,
            Headline = $"EpiFlow: {about.Task} has a new forecast.",
            Message = string.Join(' ', [.. run.Summary, $"The run is {run.Id}."]),
        };
        if (history.Read().Announced != forecast && await Send(node.ForecastWebhook, alert))
        {
            history.Update(stored => stored with { Announced = forecast }, log.Warning);
        }
    }

    /// <returns>Whether it was delivered.</returns>
    private async Task<bool> Send(Webhook? webhook, Alert alert)
    {
        if (webhook is null)
        {
            return false;
        }

        var problem = await _client.Post(webhook, alert with { Message = alert.Message is null ? null : mask.Apply(alert.Message) });
        if (problem is null)
        {
            log.WebhookSent(webhook.Address.Host);
        }
        else
        {
            log.WebhookFailed(webhook.Address.Host, problem);
        }

        return problem is null;
    }
}
