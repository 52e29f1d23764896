using System.Net;
using System.Text;
using System.Text.Json;
using EpiFlow.Pipelines.Runs.History;
using EpiFlow.Pipelines.Sources.Downloads;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Scheduling.Logging;
using Microsoft.Extensions.Logging;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace EpiFlow.Scheduling.Alerts;

/// <summary>Posts a failed run as JSON. Its <c>text</c> is the field that chat services show.</summary>
internal sealed class FailureWebhook(NodeSettings node, ILogger log)
{
    private const int Format = 1;

    // Short enough that a dead receiver holds up neither the next pipeline nor a shutdown for long.
    private readonly ResiliencePipeline _retries = new ResiliencePipelineBuilder { TimeProvider = node.Time }
        .AddTimeout(TimeSpan.FromSeconds(20))
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is TimeoutRejectedException or HttpRequestException
            {
                StatusCode: null or HttpStatusCode.TooManyRequests or >= HttpStatusCode.InternalServerError,
            }),
            BackoffType = DelayBackoffType.Exponential,
            Delay = TimeSpan.FromSeconds(0.5),
            UseJitter = true,
        })
        .AddTimeout(TimeSpan.FromSeconds(10))
        .Build();

    public async Task Send(ScheduledTask task, DateTimeOffset started, Verdict verdict)
    {
        if (node.FailureWebhook is not { } address)
        {
            return;
        }

        var text = $"EpiFlow: {task} failed. {verdict.Message}";
        var (pipeline, machine) = (task.Name, Environment.MachineName);
        var body = JsonSerializer.Serialize(
            new { Format, text, pipeline, task.Command, started, verdict.Outcome, verdict.Run, verdict.Message, Node = machine },
            StoredJson.Compact);

        // A redirect would turn the post into a request with no body, and pass for a delivery.
        using var client = new HttpClient(new SocketsHttpHandler { AllowAutoRedirect = false });
        client.DefaultRequestHeaders.Authorization = Credentials.BasicAuthorization(address);
        try
        {
            await _retries.ExecuteAsync(async cancellation =>
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, address);
                request.Content = new StringContent(body, Encoding.UTF8, "application/json");
                using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                response.EnsureSuccessStatusCode();
            });
            log.WebhookSent(address.Host);
        }
        catch (Exception error) when (error is HttpRequestException or TimeoutRejectedException)
        {
            log.WebhookFailed(address.Host, error.Message);
        }
    }
}
