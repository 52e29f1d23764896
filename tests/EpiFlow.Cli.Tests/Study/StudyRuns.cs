using System.Collections.Concurrent;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Study;

/// <summary>The England and Wales study on the real files: each window is run once, when a test first asks for it.</summary>
public sealed class StudyRuns : IDisposable
{
    private const int PublishedWindow = 7;

    private readonly TemporaryFolder _folder = new();
    private readonly ConcurrentDictionary<int, Lazy<string>> _runs = new();

    public void Dispose() => _folder.Dispose();

    internal static string ReferenceFile(string name) => Repository.Shared($"reference/england-wales/{name}");

    internal static List<Dictionary<string, string>> Reference(string name, string variant, int periods) =>
        CsvRows.Read(ReferenceFile(name)).FindAll(row => row["variant"] == variant && row.Number("periods") == periods);

    internal Invocation Invoke(string command, int periods, params string[] options)
    {
        string[] window = periods == PublishedWindow ? [] : ["--set", $"window.periods={periods}"];
        string[] folders = ["--input", Repository.Shared("data/study"), "--output", _folder.File($"{periods}")];
        return Invocation.Of(
            [command, "england-wales-2020", .. folders, .. window, .. options], session => session with { Home = Repository.Root });
    }

    /// <summary>A published table, from all four variants in the paper's window, and from the easing variant in a longer one.</summary>
    internal List<Dictionary<string, string>> Published(string name, int periods, string? variant = null) =>
        CsvRows.Read(Path.Combine(Latest(periods), name)).FindAll(row => variant is null || row["variant"] == variant);

    internal string Latest(int periods) => _runs.GetOrAdd(periods, _ => new(() => Run(periods))).Value;

    private string Run(int periods)
    {
        Invoke("run", periods, periods == PublishedWindow ? [] : ["--variant", "fumanelli-easing"]).Expect(0);
        return _folder.File($"{periods}/england-wales-2020/latest");
    }
}
