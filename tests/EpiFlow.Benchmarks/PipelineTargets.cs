using System.Runtime.Intrinsics.X86;

namespace EpiFlow.Benchmarks;

/// <summary>The study from its files to the workbook. Single-variant times and ratios are medians over five seeds.</summary>
internal static class PipelineTargets
{
    private static readonly string[] Study = ["run", "england-wales-2020", "--input", Path.Combine(Shared.Folder, "data", "study")];
    private static readonly string[] Seeds = ["1", "2", "3", "4", "5"];

    public static void Measure()
    {
        using var output = new TemporaryFolder();
        string[] whole = [.. Study, "--output", output.Path, "--threads", "2"];
        var (seconds, megabytes) = Tool.Run(whole);
        Timing.Print("Four variants", $"{seconds:F1} s, at most {megabytes:F0} MB");

        var rounds = Array.ConvertAll(Seeds, seed => Round.Of(seed, finished: whole));
        var two = Median(rounds.Select(round => round.TwoThreads));
        Timing.Print("One variant on two cores",
            $"{two:F1} s" + (Shared.PyRoss is { } peer ? $", the time of {two / peer:F0} PyRoss likelihoods" : ""));
        Timing.Print("The same without AVX-512", Avx512F.IsSupported
            ? $"{Median(rounds.Select(round => round.Narrow / round.TwoThreads)):F2} times as long"
            : "the same, as this processor has none");

        var threads = Median(rounds.Select(round => round.OneThread / round.TwoThreads));
        var processes = Median(rounds.Select(round => 2 * round.OneThread / round.TwoProcesses));
        Timing.Print("Two threads against one", $"{threads:F2} times as fast; two processes gain {processes:F2}");
        Timing.Print("A run with nothing to do", $"{Median(rounds.Select(round => round.Idle)):F2} s, "
            + $"{Median(rounds.Select(round => round.Idle / round.TwoThreads)):P0} of one variant's time");
    }

    private static double Median(IEnumerable<double> bySeed) => bySeed.Order().ElementAt(Seeds.Length / 2);

    private static double Variant(string seed, int threads, params (string, string)[] environment)
    {
        using var output = new TemporaryFolder();
        return Tool.Run([.. Study, "--output", output.Path, "--variant", "fumanelli-step", "--seed", seed, "--threads", $"{threads}"],
            environment).Seconds;
    }

    /// <summary>The runs that are compared follow each other, so that a slow spell of the machine falls on them all.</summary>
    private sealed record Round(double Narrow, double Idle, double TwoThreads, double OneThread, double TwoProcesses)
    {
        public static Round Of(string seed, string[] finished) => new(
            Narrow: Avx512F.IsSupported ? Variant(seed, threads: 2, ("DOTNET_EnableAVX512", "0")) : double.NaN,
            Idle: Tool.Run(finished).Seconds,
            TwoThreads: Variant(seed, threads: 2),
            OneThread: Variant(seed, threads: 1),
            TwoProcesses: Enumerable.Range(0, 2).Select(_ => Task.Run(() => Variant(seed, threads: 1))).ToList().Max(run => run.Result));
    }
}
