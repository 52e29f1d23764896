using EpiFlow.Models.Randomness;

namespace EpiFlow.Inference.Sampling;

/// <summary>One round of equal work for every chain, spread across the threads.</summary>
/// <param name="steps">How many times each chain calls <see cref="Step"/>.</param>
internal sealed class Round(SamplerState state, long steps, Execution execution)
{
    private const int Reports = 20;

    private long _done;

    public T[] Run<T>(Func<ChainState, RandomStream, T> advance)
    {
        var results = new T[state.Chains.Length];
        execution.For(results.Length, () => advance, (run, k) =>
            results[k] = run(state.Chains[k], execution.Stream(StreamKey.Rounds, state.Round, k)));
        return results;
    }

    /// <summary>Counts a step towards the round's progress, and stops the chain if the run is cancelled.</summary>
    public void Step()
    {
        execution.Cancellation.ThrowIfCancellationRequested();
        var done = Interlocked.Increment(ref _done);
        var total = steps * state.Chains.Length;
        if (done * Reports / total > (done - 1) * Reports / total)
        {
            execution.Report((double)done / total, "");
        }
    }
}
