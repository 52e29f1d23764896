using System.Diagnostics;

namespace EpiFlow.Benchmarks;

internal static class Timing
{
    private const int Turns = 9;

    /// <summary>The best seconds for one call over some seconds of calls, which is also how PyRoss is timed.</summary>
    public static double Best(Action action, double seconds = 2)
    {
        var best = double.PositiveInfinity;
        for (var (all, calls) = (Stopwatch.StartNew(), 0); all.Elapsed.TotalSeconds < seconds || calls < 3; calls++)
        {
            var start = Stopwatch.GetTimestamp();
            action();
            best = Math.Min(best, Stopwatch.GetElapsedTime(start).TotalSeconds);
        }

        return best;
    }

    /// <summary>The median ratio of two calls' times. They are timed in turn, so that both meet the same state of the machine.</summary>
    public static double Ratio(Action action, Action unit)
    {
        var ratios = Enumerable.Range(0, Turns).Select(_ => Best(action, seconds: 0.3) / Best(unit, seconds: 0.3));
        return ratios.Order().ElementAt(Turns / 2);
    }

    public static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    public static void Print(string measure, string result) => Console.WriteLine($"{measure,-52} {result}");
}
