namespace EpiFlow.Benchmarks;

/// <summary>The shipped pipelines from their files to their reports, each once and on two cores.</summary>
internal static class ShippedTargets
{
    public static void Measure()
    {
        var influenza = Path.Combine(Shared.Folder, "hubs", "us-influenza");
        Measure("The demo", "run", "demo");
        Measure("The regional demo", "run", "demo-regions");
        Measure("england-wales-nightly", "run", "england-wales-nightly", "--input", Path.Combine(Shared.Folder, "data", "nightly"));
        Measure("us-influenza", "run", "us-influenza", "--input", influenza);
        Measure("Its backtest", "backtest", "us-influenza", "--input", influenza, "--outcomes", Path.Combine(influenza, "outcomes.csv"));
    }

    private static void Measure(string name, params string[] arguments)
    {
        using var output = new TemporaryFolder();
        var (seconds, megabytes) = Tool.Run([.. arguments, "--output", output.Path, "--threads", "2"]);
        var inPeerTime = Shared.PyRoss is { } peer ? $", the time of {seconds / peer:F0} PyRoss likelihoods" : "";
        Timing.Print(name, $"{seconds:F1} s{inPeerTime}, at most {megabytes:F0} MB");
    }
}
