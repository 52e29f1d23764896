using System.Diagnostics;

namespace EpiFlow.Benchmarks;

internal static class Timing
{
    /// <summary>The best seconds for one call over two seconds of calls, which is also how PyRoss is timed.</summary>
    public static double Best(Action action)
    {
        var best = double.PositiveInfinity;
        for (var (all, calls) = (Stopwatch.StartNew(), 0); all.Elapsed.TotalSeconds < 2 || calls < 3; calls++)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    public static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static void Print(string measure, string result) => Console.WriteLine($"{measure,-52} {result}");
}
