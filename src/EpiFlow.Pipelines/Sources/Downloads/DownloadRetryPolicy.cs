using EpiFlow.Pipelines.Configuration.Data;
using Polly;
using Polly.Retry;
using Polly.Timeout;

namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Tries a download again while its fault may pass, and gives up on a server that is down rather than on each file.</summary>
internal sealed class DownloadRetryPolicy(TimeProvider time, CancellationToken cancellation)
{
    /// <summary>A server that asks for a longer wait is left until the next fetch.</summary>
    public static readonly TimeSpan MaxWait = TimeSpan.FromMinutes(10);

    /// <summary>An attempt may last this many times the silence allowed, so that a trickle ends too.</summary>
    private const int SilencesPerAttempt = 60;

    private readonly HashSet<string> _down = [];

    /// <exception cref="DownloadException">The last attempt failed.</exception>
    public T Try<T>(Request request, DownloadSettings settings, Action<string> note, Func<CancellationToken, Task<T>> attempt)
    {
        if (_down.Contains(request.Server))
        {
            throw new DownloadException("it was not tried, since its server had just failed. Try again later.");
        }

        try
        {
            return Policy(settings, note).ExecuteAsync(async token => await attempt(token), cancellation).AsTask().GetAwaiter().GetResult();
        }
        catch (TimeoutRejectedException error)
        {
            throw new DownloadException(Cause(error) + " Try again later, or raise 'timeout_seconds'.");
        }
        catch (DownloadException error) when (error.IsServerWide)
        {
            _down.Add(request.Server);
            throw error.RetryAfter is { } wait ? new DownloadException($"{error.Message} It asks for {wait.TotalSeconds:F0} s.") : error;
        }
    }

    private static string Cause(Exception error) => error is TimeoutRejectedException late
        ? $"it was still arriving after {late.Timeout.TotalMinutes:F0} minutes."
        : $"{error.Message.Split(". ")[0].TrimEnd('.')}.";

    private ResiliencePipeline Policy(DownloadSettings settings, Action<string> note)
    {
        var policy = new ResiliencePipelineBuilder { TimeProvider = time };
        if (settings.Attempts > 1)
        {
            policy.AddRetry(new RetryStrategyOptions
            {
                ShouldHandle = failed => ValueTask.FromResult(failed.Outcome.Exception is TimeoutRejectedException
                    || (failed.Outcome.Exception is DownloadException { IsTransient: true } error && !(error.RetryAfter > MaxWait))),
                MaxRetryAttempts = settings.Attempts - 1,
                BackoffType = DelayBackoffType.Exponential,
                UseJitter = true,
                Delay = TimeSpan.FromSeconds(2),
                MaxDelay = TimeSpan.FromMinutes(2),
                DelayGenerator = failed => ValueTask.FromResult((failed.Outcome.Exception as DownloadException)?.RetryAfter),
                OnRetry = failed =>
                {
                    note($"{Cause(failed.Outcome.Exception!)} Trying again in {Math.Ceiling(failed.RetryDelay.TotalSeconds)} s.");
                    return ValueTask.CompletedTask;
                },
            });
        }

        return policy.AddTimeout(TimeSpan.FromTicks(Math.Min(settings.Silence.Ticks * SilencesPerAttempt, TimeSpan.TicksPerDay))).Build();
    }
}
