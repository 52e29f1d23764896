using System.Diagnostics;
using System.Text.Json.Nodes;

namespace EpiFlow.Benchmarks;

/// <summary>One scheduler through 200 small runs that each meet revised data, and so fit, sample, publish and prune.</summary>
internal static class Soak
{
    private const int Runs = 200;
    private const int Block = 25;

    private const string Pipeline = """
        synthetic: true
        sources: {deaths: {kind: deaths, file: deaths.csv}}
        cohorts: {sizes: {0+: 200000}}
        observations: {deaths: {source: deaths, arrivals: D}}
        window: {start: 2020-03-06}
        model:
          classes: [S, I, D]
          parameters: {beta: {prior: lognormal, mean: 0.3, sd: 0.1}, I0: {prior: lognormal, mean: 200, sd: 100}}
          transitions:
            - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
            - {from: I, to: S, rate: 0.19}
            - {from: I, to: D, rate: 0.01}
          initial: {rest: S, values: {I: I0}}
        sample: {min_ess: 100, max_rhat: 1.05}
        forecast: {periods: 2, draws: 50}
        """;

    public static void Measure()
    {
        using var home = new TemporaryFolder();
        home.Write("pipelines/soak.yaml", Pipeline);
        home.Write("appsettings.json", """{"EpiFlow": {"Threads": 1, "Schedules": [{"Pipeline": "soak", "Cron": "* * * * * ?"}]}}""");
        Revise(home, 0);
        using var scheduler = Process.Start(new ProcessStartInfo("dotnet", [Tool.Location, "schedule"])
        {
            WorkingDirectory = home.Path,
            RedirectStandardError = true,
        })!;
        try
        {
            Follow(scheduler, home);
        }
        finally
        {
            scheduler.Kill();
            scheduler.WaitForExit();
        }
    }

    private static void Follow(Process scheduler, TemporaryFolder home)
    {
        List<(double Megabytes, int Handles)> samples = [];
        while (samples.Count < Runs)
        {
            var line = scheduler.StandardError.ReadLine() ?? throw new InvalidOperationException("The scheduler stopped.");
            var entry = JsonNode.Parse(line)!;
            if ($"{entry["event"]}" == "run_failed")
            {
                throw new InvalidOperationException(line);
            }

            // The next run may start at once, so its data change while this one is still publishing.
            if ($"{entry["event"]} {entry["step"]}" == "step_started publish")
            {
                Revise(home, samples.Count + 1);
            }

            if ($"{entry["outcome"]}" == "published")
            {
                scheduler.Refresh();
                samples.Add((scheduler.WorkingSet64 / 1e6, scheduler.HandleCount));
                if (samples.Count % Block == 0)
                {
                    Report(samples, home);
                }
            }
        }
    }

    private static void Report(List<(double Megabytes, int Handles)> samples, TemporaryFolder home)
    {
        var block = samples[^Block..];
        var files = new DirectoryInfo(home.File("output")).GetFiles("*", SearchOption.AllDirectories);
        Timing.Print(
            $"Runs {samples.Count - Block + 1} to {samples.Count}",
            $"at most {block.Max(each => each.Megabytes):F0} MB of memory and {block.Max(each => each.Handles)} handles; " +
            $"then {files.Sum(file => file.Exists ? file.Length : 0) / 1e6:F2} MB in {files.Length} files");
    }

    /// <summary>Replaces the file in one step, with numbers that no earlier revision had.</summary>
    private static void Revise(TemporaryFolder home, int revision)
    {
        int[] deaths = [0, 25, 60, 120 + (revision / 15), 240 + (revision % 15)];
        var rows = deaths.Select((count, week) => $"{new DateOnly(2020, 3, 6).AddDays(7 * week):O},0+,{count}\n");
        var draft = home.Write("input/soak/deaths.tmp", "period_end,age,deaths\n" + string.Concat(rows));
        File.Move(draft, home.File("input/soak/deaths.csv"), overwrite: true);
    }
}
