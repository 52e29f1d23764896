using System.Runtime.ExceptionServices;

namespace EpiFlow.Inference;

/// <summary>What a computation needs from its caller. Results depend on the seed alone, never on the threads.</summary>
internal sealed record Execution(ulong Seed, int Threads = 1)
{
    /// <summary>Told the share of the work done, from 0 to 1, and what is happening. It may be called from any thread.</summary>
    public Action<double, string> Report { get; init; } = (_, _) => { };

    public CancellationToken Cancellation { get; init; }

    /// <summary>Runs <paramref name="body"/> for each index, giving every thread a worker of its own.</summary>
    public void For<TWorker>(int count, Func<TWorker> createWorker, Action<TWorker, int> body)
    {
        var next = -1;
        var failed = false;
        var options = new ParallelOptions { MaxDegreeOfParallelism = Threads, CancellationToken = Cancellation };
        try
        {
            Parallel.For(0, Math.Min(Threads, count), options, _ => Work());
        }
        catch (AggregateException error)
        {
            ExceptionDispatchInfo.Throw(error.InnerExceptions[0]);
        }

        void Work()
        {
            try
            {
                var worker = createWorker();
                for (int index; !Volatile.Read(ref failed) && (index = Interlocked.Increment(ref next)) < count;)
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(worker, index);
                }
            }
            catch
            {
                Volatile.Write(ref failed, true);
                throw;
            }
        }
    }
}
