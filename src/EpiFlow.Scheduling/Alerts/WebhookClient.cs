using System.Net;
using System.Text;
using EpiFlow.Pipelines.Sources.Downloads;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace EpiFlow.Scheduling.Alerts;

/// <summary>Posts alerts, trying again where the receiver is busy or cannot be reached.</summary>
internal sealed class WebhookClient(TimeProvider time)
{
    // Short enough that a dead receiver holds up neither the next pipeline nor a shutdown for long.
    private readonly ResiliencePipeline _retries = new ResiliencePipelineBuilder { TimeProvider = time }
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

    /// <returns>Why it was not delivered; null if it was.</returns>
    public async Task<string?> Post(Webhook webhook, Alert alert)
    {
        var body = AlertBody.Of(alert, webhook.Format);

        // A redirect would turn the post into a request with no body, and pass for a delivery.
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, DefaultProxyCredentials = CredentialCache.DefaultCredentials };
        using var client = new HttpClient(handler);
        client.DefaultRequestHeaders.Authorization = Credentials.BasicAuthorization(webhook.Address);
        try
        {
            await _retries.ExecuteAsync(async cancellation =>
            {
                using var request = new HttpRequestMessage(HttpMethod.Post, webhook.Address);
                request.Content = new StringContent(body, Encoding.UTF8, "application/json");
                using var response = await client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
                response.EnsureSuccessStatusCode();
            });
            return null;
        }
        catch (Exception error) when (error is HttpRequestException or TimeoutRejectedException)
        {
            return error.Message;
        }
    }
}
