namespace EpiFlow.Pipelines.Sources.Downloads;

/// <summary>Keeps the requests to each server within a limit in any ten seconds (a sliding-window rate limit).</summary>
internal sealed class RequestPacer(TimeProvider time)
{
    /// <summary>Ten seconds, and a margin for a request that takes longer to arrive than a later one.</summary>
    public static readonly TimeSpan Window = TimeSpan.FromSeconds(10.5);

    private readonly long _start = time.GetTimestamp();
    private readonly Dictionary<string, List<TimeSpan>> _sent = [];

    /// <summary>Ends when one more request may be sent, and counts that request.</summary>
    public Task WaitForTurn(string server, int maxRequests, CancellationToken cancellation)
    {
        var sent = _sent.GetValueOrDefault(server) ?? (_sent[server] = []);
        var now = time.GetElapsedTime(_start);
        var wait = sent.Count < maxRequests ? TimeSpan.Zero : sent[^maxRequests] + Window - now;
        sent.Add(wait > TimeSpan.Zero ? now + wait : now);
        return wait > TimeSpan.Zero ? Task.Delay(wait, time, cancellation) : Task.CompletedTask;
    }
}
