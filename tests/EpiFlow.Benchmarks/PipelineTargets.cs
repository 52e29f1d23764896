using System.Runtime.Intrinsics.X86;

namespace EpiFlow.Benchmarks;

/// <summary>The study from its files to the workbook. Single-variant times and ratios are medians over three seeds.</summary>
internal static class PipelineTargets
{
    private static readonly string[] Study = ["run", "england-wales-2020", "--input", Path.Combine(Shared.Folder, "data", "study")];
    private static readonly string[] Seeds = ["1", "2", "3"];

    public static void Measure()
    {
        var rounds = Array.ConvertAll(Seeds, Round);
        var two = Median(rounds.Select(round => round.TwoThreads));
        Timing.Print("One variant on two cores",
            $"{two:F1} s" + (Shared.PyRoss is { } peer ? $", the time of {two / peer:F0} PyRoss likelihoods" : ""));
        Timing.Print("The same without AVX-512", Avx512F.IsSupported
            ? $"{Median(rounds.Select(round => round.Narrow / round.TwoThreads)):F2} times as long"
            : "the same, as this processor has none");

        var threads = Median(rounds.Select(round => round.OneThread / round.TwoThreads));
        var processes = Median(rounds.Select(round => 2 * round.OneThread / round.TwoProcesses));
        Timing.Print("Two threads against one", $"{threads:F2} times as fast; two processes gain {processes:F2}");

        using var output = new TemporaryFolder();
        string[] whole = [.. Study, "--output", output.Path, "--threads", "2"];
        var (seconds, megabytes) = Tool.Run(whole);
        Timing.Print("Four variants", $"{seconds:F1} s, at most {megabytes:F0} MB");
        var idle = Median(Seeds.Select(_ => Tool.Run(whole).Seconds));
        Timing.Print("A run with nothing to do", $"{idle:F2} s, {idle / two:P0} of one variant's time");
    }

    /// <summary>The runs that are compared follow each other, so that a slow spell of the machine falls on them all.</summary>
    private static (double Narrow, double TwoThreads, double OneThread, double TwoProcesses) Round(string seed) => (
        Narrow: Avx512F.IsSupported ? Variant(seed, threads: 2, ("DOTNET_EnableAVX512", "0")) : double.NaN,
        TwoThreads: Variant(seed, threads: 2),
        OneThread: Variant(seed, threads: 1),
        TwoProcesses: Enumerable.Range(0, 2).Select(_ => Task.Run(() => Variant(seed, threads: 1))).ToList().Max(run => run.Result));

    private static double Median(IEnumerable<double> bySeed) => bySeed.Order().ElementAt(Seeds.Length / 2);

    private static double Variant(string seed, int threads, params (string, string)[] environment)
    {
        using var output = new TemporaryFolder();
        return Tool.Run([.. Study, "--output", output.Path, "--variant", "fumanelli-step", "--seed", seed, "--threads", $"{threads}"],
            environment).Seconds;
    }
}
