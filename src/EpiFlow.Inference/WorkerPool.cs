using System.Collections.Concurrent;

namespace EpiFlow.Inference;

/// <summary>Keeps workers that are costly to build from one parallel loop to the next.</summary>
internal sealed class WorkerPool<TWorker>(Func<TWorker> create, Execution execution)
{
    private readonly ConcurrentStack<TWorker> _idle = new();

    public TResult Use<TResult>(Func<TWorker, TResult> work)
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        var worker = _idle.TryPop(out var idle) ? idle : create();
        var result = work(worker);
        _idle.Push(worker);
        return result;
    }

    public TResult[] Map<TResult>(int count, Func<TWorker, int, TResult> work)
    {
        var results = new TResult[count];
        execution.For(count, () => this, (pool, index) => results[index] = pool.Use(worker => work(worker, index)));
        return results;
    }
}
