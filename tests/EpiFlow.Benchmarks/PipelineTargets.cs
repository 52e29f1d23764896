namespace EpiFlow.Benchmarks;

/// <summary>The study from its files to the workbook. Single-variant times are medians over three seeds.</summary>
internal static class PipelineTargets
{
    private static readonly string[] Study = ["run", "england-wales-2020", "--input", Path.Combine(Shared.Folder, "data", "study")];
    private static readonly string[] Seeds = ["1", "2", "3"];

    public static void Measure()
    {
        var two = Median(seed => Variant(seed, threads: 2));
        Timing.Print("One variant on two cores",
            $"{two:F1} s" + (Shared.PyRoss is { } peer ? $", the time of {two / peer:F0} PyRoss likelihoods" : ""));
        Timing.Print("The same without AVX-512",
            $"{Median(seed => Variant(seed, threads: 2, ("DOTNET_EnableAVX512", "0"))) / two:F2} times as long");

        var one = Median(seed => Variant(seed, threads: 1));
        var pair = Median(seed =>
            Enumerable.Range(0, 2).Select(_ => Task.Run(() => Variant(seed, threads: 1))).ToList().Max(run => run.Result));
        Timing.Print("Two threads against one", $"{one / two:F2} times as fast; two processes gain {2 * one / pair:F2}");

        using var output = new TemporaryFolder();
        string[] whole = [.. Study, "--output", output.Path, "--threads", "2"];
        var (seconds, megabytes) = Tool.Run(whole);
        Timing.Print("Four variants", $"{seconds:F1} s, at most {megabytes:F0} MB");
        var idle = Median(_ => Tool.Run(whole).Seconds);
        Timing.Print("A run with nothing to do", $"{idle:F2} s, {idle / two:P0} of one variant's time");
    }

    private static double Median(Func<string, double> seconds) => Seeds.Select(seconds).Order().ElementAt(Seeds.Length / 2);

    private static double Variant(string seed, int threads, params (string, string)[] environment)
    {
        using var output = new TemporaryFolder();
        return Tool.Run([.. Study, "--output", output.Path, "--variant", "fumanelli-step", "--seed", seed, "--threads", $"{threads}"],
            environment).Seconds;
    }
}
