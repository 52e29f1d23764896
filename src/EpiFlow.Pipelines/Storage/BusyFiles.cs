using Polly;
using Polly.Retry;

namespace EpiFlow.Pipelines.Storage;

/// <summary>Works with files that Excel or a virus scanner has open, which on Windows cannot be renamed or replaced.</summary>
internal static class BusyFiles
{
    private static readonly TimeSpan FirstDelay = TimeSpan.FromMilliseconds(100);

    public static ResiliencePipeline Retries(TimeSpan firstDelay) => new ResiliencePipelineBuilder()
        .AddRetry(new RetryStrategyOptions
        {
            ShouldHandle = attempt => ValueTask.FromResult(attempt.Outcome.Exception is { } error && IsRefusal(error)),
            MaxRetryAttempts = 5,
            BackoffType = DelayBackoffType.Exponential,
            Delay = firstDelay,
        })
        .Build();

    /// <summary>Is neither refused by a program that may write to the file, nor in the way of one that removes it.</summary>
    public static FileStream OpenRead(string path) => new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Tries a rename again for a few seconds.</summary>
    /// <param name="path">The file or folder that is being replaced.</param>
    /// <exception cref="BusyFileException">It was refused every time.</exception>
    public static void Replace(string path, Action rename, ResiliencePipeline? retries = null)
    {
        // The first attempt nearly always works, and setting up the retries would be a twentieth of a run with nothing to do.
        try
        {
            rename();
        }
        catch (Exception error) when (IsRefusal(error))
        {
            Retry(path, rename, retries ?? Retries(FirstDelay));
        }
    }

    /// <summary>Whether an error is the file system's, rather than a fault of the program.</summary>
    public static bool IsRefusal(Exception error) => error is IOException or UnauthorizedAccessException;

    private static void Retry(string path, Action rename, ResiliencePipeline retries)
    {
        try
        {
            retries.Execute(rename);
        }
        catch (Exception error) when (IsRefusal(error))
        {
            throw new BusyFileException(
                $"{path} could not be replaced ({error.Message.TrimEnd('.')}). If it or a file in it is open, as in Excel, close that.",
                error);
        }
    }
}
