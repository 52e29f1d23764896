using System.Text.RegularExpressions;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Cli.Tests.Examples;

/// <summary>Follows the modelling guide: saves its YAML blocks where their first lines say, and runs its commands.</summary>
public sealed partial class ModellingGuideTests : IDisposable
{
    private static readonly string Guide = File.ReadAllText(Repository.File("docs/modelling.md")).ReplaceLineEndings("\n");

    private readonly TemporaryFolder _folder = new();

    [GeneratedRegex(@"^```(?<language>yaml|sh)\n(?<text>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Block { get; }

    [Fact]
    public void The_first_model_is_recovered_and_so_is_the_one_with_every_addition()
    {
        List<int> inferred = [];
        Follow("outbreak", () => inferred.Add(Recovery.Check(_folder.File("output/outbreak")).Count));
        Assert.Equal([2, 4], inferred);

        var surveys = CsvRows.Read(_folder.File("output/outbreak/latest/observations.csv"))
            .Where(row => (row["series"], row["cohort"], row["fitted"]) == ("survey", "adults", "true"));
        Assert.Equal(["2024-01-21", "2024-02-04", "2024-02-18", "2024-03-03"], surveys.Select(row => row["period_end"]));
    }

    [Fact]
    public void Two_strains_are_recovered_and_the_evidence_finds_the_immune_escape()
    {
        Follow("strains", () => { });
        var parameters = Recovery.Check(_folder.File("output/strains"), "escapes");
        Assert.All(parameters, row => Assert.InRange(row.Number("sd"), 0, 0.2 * row.Number("prior_mean")));
        Assert.InRange(CsvRows.Read(_folder.File("output/strains/latest/evidence.csv"))[0].Number("weight"), 0.99, 1);
    }

    [Theory]
    [InlineData("there is no class", "model.transitions.2.to=Q")]
    [InlineData("unknown class", "observations.cases.arrivals=Q")]
    [InlineData("is negative or not a finite number", "model.transitions.2.rate=gamma - t / 100")]
    [InlineData("is singular", "model.initial.values.I=0 * I0")]
    [InlineData("no transition brings any", "observations.cases.arrivals=S")]
    [InlineData("no growing mode", "model.initial={rest: S, mode: {size: I0, over: [I]}}", "model.parameters.gamma=9")]
    public void A_model_that_cannot_work_is_refused_in_the_words_of_the_guide(string message, params string[] changes)
    {
        Assert.Contains($"`{message}`", Guide);
        _folder.Write("pipelines/outbreak.yaml", Block.Match(Guide).Groups["text"].Value);
        Invoke("epiflow simulate outbreak").Expect(0);
        var run = Invoke("epiflow run outbreak --input output/outbreak/simulation/input", [.. changes.Select(change => $"--set={change}")]);
        Assert.Contains(message, run.Expect(2).Errors);
    }

    public void Dispose() => _folder.Dispose();

    private void Follow(string pipeline, Action afterCommands)
    {
        Setting? file = null;
        foreach (var block in Block.Matches(Guide).Where(block => block.Value.Split('\n')[1].Contains(pipeline)))
        {
            var text = block.Groups["text"].Value;
            if (block.Groups["language"].Value == "yaml")
            {
                file = file?.MergedWith(SettingsFile.Parse(text, "guide")) ?? SettingsFile.Parse(text, "guide");
                var isMerged = text.StartsWith("# merged over", StringComparison.Ordinal);
                _folder.Write($"pipelines/{pipeline}.yaml", isMerged ? file.ToJson()!.ToJsonString() : text);
                continue;
            }

            foreach (var command in text.TrimEnd().Split('\n'))
            {
                // The forecast is not under test, and would take most of the time.
                string[] quick = command.Contains(" run ") ? ["--set=forecast.draws=20", "--promote"] : [];
                Assert.DoesNotMatch("warning: (?!blocked)", Invoke(command, quick).Expect(0).Errors);
            }

            afterCommands();
        }
    }

    private Invocation Invoke(string command, params string[] more) =>
        Invocation.In(_folder, [.. Invocation.ArgumentsOf(command, _folder), .. more]);
}
