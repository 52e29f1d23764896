using System.Globalization;
using System.Text.Json.Nodes;
using EpiFlow.Cli.Hosting;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Support;

/// <summary>A working folder with a pipeline small enough to run in a moment: one cohort, two parameters, made-up deaths.</summary>
internal sealed class TinyStudy : IDisposable
{
    public const string PipelineFile = "pipelines/tiny.yaml";
    public const string DeathsFile = "input/tiny/deaths.csv";

    private const string Pipeline = """
        format: 1
        title: A tiny study
        sources:
          deaths: {kind: deaths, file: deaths.csv}
        cohorts: {sizes: {0+: 200000}}
        observations:
          deaths: {source: deaths, arrivals: D}
        window: {start: 2020-03-06, periods: 5}
        model:
          classes: [S, I, R, D]
          parameters:
            beta: {prior: lognormal, mean: 0.3, sd: 0.1, label: Infection rate}
            I0: {prior: lognormal, mean: 200, sd: 100}
            gamma: 0.2
          transitions:
            - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
            - {from: I, to: R, rate: 0.95 * gamma}
            - {from: I, to: D, rate: 0.05 * gamma}
          initial: {rest: S, values: {I: I0}}
        variants:
          fast:
          slow: {parameters: {gamma: 0.15}}
        sample: {min_ess: 100, max_rhat: 1.05}
        forecast: {periods: 2, draws: 50}
        """;

    private static readonly int[] Deaths = [0, 25, 93, 213, 570, 1049, 1464, 1412, 1016, 584];

    public TinyStudy()
    {
        Folder.Write(PipelineFile, Pipeline);
        var weeks = Deaths.Select((count, week) =>
            $"{new DateOnly(2020, 3, 6).AddDays(7 * week).ToString("O", CultureInfo.InvariantCulture)},0+,{count}\n");
        Folder.Write(DeathsFile, "period_end,age,deaths\n" + string.Concat(weeks));
    }

    public TemporaryFolder Folder { get; } = new();

    public ManualTime Time { get; } = new();

    public string? CurrentRun => new RunStore(Output("")).Current()?.Id;

    public int RunCount => Directory.GetDirectories(Output("runs")).Length;

    public string Output(string path) => Folder.File($"output/tiny/{path}");

    public Invocation Run(params string[] options) => Invoke(["run", "tiny", .. options]);

    public Invocation Invoke(string[] arguments, Func<Session, Session>? arrange = null)
    {
        Time.Advance(TimeSpan.FromHours(1));
        return Invocation.Of(arguments, session => (arrange?.Invoke(session) ?? session) with { Home = Folder.Path, Time = Time });
    }

    /// <summary>Each step that is not fresh, with its state and reasons.</summary>
    public Dictionary<string, string> Unfresh(params string[] options) =>
        JsonNode.Parse(Invoke(["status", "tiny", "--json", .. options]).Expect(0).Output)!["stages"]!.AsArray()
            .Where(step => $"{step!["state"]}" != "fresh")
            .ToDictionary(
                step => $"{step!["stage"]} {step["variant"]}".Trim(),
                step => $"{step!["state"]}: {string.Join("; ", step["reasons"]!.AsArray())}");

    public void Edit(string file, string old, string replacement)
    {
        var text = File.ReadAllText(Folder.File(file));
        Assert.Contains(old, text);
        Folder.Write(file, text.Replace(old, replacement));
    }

    /// <summary>Copies in a working folder that an earlier release left, from the tests' <c>Keeping</c> folder.</summary>
    public void Restore(string name)
    {
        var fixture = Repository.File($"tests/EpiFlow.Cli.Tests/Keeping/{name}");
        foreach (var path in Directory.GetFiles(fixture, "*", SearchOption.AllDirectories))
        {
            File.WriteAllBytes(Folder.Write(Path.GetRelativePath(fixture, path), ""), File.ReadAllBytes(path));
        }
    }

    /// <summary>The hash of each published CSV file.</summary>
    public Dictionary<string, string> Numbers() =>
        FileHashes.Under(Output("latest")).Where(file => file.Key.EndsWith(".csv", StringComparison.Ordinal)).ToDictionary();

    public void Dispose() => Folder.Dispose();
}
