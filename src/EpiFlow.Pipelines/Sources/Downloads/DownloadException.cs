namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Why one download failed: the cause and the remedy, in words that follow its address.</summary>
internal sealed class DownloadException(string problem) : Exception(problem)
{
    /// <summary>Whether asking again soon might help.</summary>
    public bool IsTransient { get; init; }

    /// <summary>How long the server asked to be left alone.</summary>
    public TimeSpan? RetryAfter { get; init; }

    /// <summary>Whether the server says that there is no such file.</summary>
    public bool IsGone { get; init; }

    /// <summary>Whether the server's other files would fare no better.</summary>
    public bool IsServerWide { get; init; }
}
