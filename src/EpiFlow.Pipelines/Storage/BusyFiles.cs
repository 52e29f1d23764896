using Polly;
using Polly.Retry;

namespace EpiFlow.Pipelines.Storage;

/// <summary>Tries a rename again for a few seconds, since Windows refuses one while Excel or a virus scanner has a file open.</summary>
internal static class BusyFiles
{
    private static readonly Lazy<ResiliencePipeline> Default = new(() => Retries(TimeSpan.FromMilliseconds(100)));

    public static ResiliencePipeline Retries(TimeSpan firstDelay) => new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is { } error && IsRefusal(error)),
            MaxRetryAttempts = 5,
            BackoffType = DelayBackoffType.Exponential,
            Delay = firstDelay,
        })
        .Build();

    public static void Retry(Action rename) => Default.Value.Execute(rename);

    /// <summary>Whether an error is the file system's, rather than a fault of the program.</summary>
    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;
}
