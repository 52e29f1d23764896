using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Modelling;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Tests.Configuration;

/// <summary>Holds the schema against the shipped files, and against the reader by changing one setting at a time.</summary>
public sealed partial class SchemaTests : IDisposable
{
    /// <summary>Has every map that a pipeline file can have.</summary>
    private const string Whole = """
        sources:
          cases: {kind: counts, file: cases.csv}
          spare: {kind: counts, file: cases.csv, columns: {}, url: [{url: "https://example.org/a.csv"}]}
        cohorts: {sizes: {all: 1000}}
        matrices: {home: {values: [[2]]}}
        observations:
          cases: {source: cases, arrivals: I, subtract: {source: spare, from: all}, incomplete: {periods: 1}}
          recovered: {source: cases, level: R}
        window: {start: 2024-01-07, periods: 2}
        model:
          classes: [S, I, R]
          parameters: {beta: {prior: lognormal, mean: 0.3, sd: 0.1, bounds: [0, 1], per: cohort, label: Beta}}
          walks: {drift: {sd: 0.1}}
          contacts: {home: {matrix: home}}
          transitions: [{from: S, to: I, infection: {susceptibility: beta * exp(drift), by: I}}]
          initial: {rest: S, mode: {size: 10, over: I}}
          reporting: {cases: {}}
        variants: {plain: {}}
        forecast: {scenarios: {calm: {activity: 0.5}}}
        """;

    private static readonly string[] MapKeys =
    [
        "", "sources.spare", "sources.spare.columns", "sources.spare.url.1", "matrices.home", "observations.recovered",
        "observations.cases.subtract", "observations.cases.incomplete", "window", "model", "model.parameters.beta", "model.walks.drift",
        "model.contacts.home", "model.transitions.1", "model.transitions.1.infection", "model.initial", "model.initial.mode",
        "model.reporting.cases", "fit", "sample", "evidence", "forecast", "forecast.scenarios.calm", "publish", "keep", "simulate",
        "backtest",
    ];

    /// <summary>Every word in the reader's lists of keys, whichever map it belongs to.</summary>
    private static readonly HashSet<string> ReadersKeys =
    [
        .. from path in Directory.GetFiles(Repository.File("src/EpiFlow.Pipelines"), "*.cs", SearchOption.AllDirectories)
           from list in KeyLists().Matches(File.ReadAllText(path))
           from key in list.Groups["key"].Captures
           select key.Value,
    ];

    private readonly TemporaryFolder _folder = new();
    private readonly Pipeline _pipeline;
    private readonly ObserveResult _data;

    public SchemaTests()
    {
        _folder.Write("cases.csv", "period_end,cases\n2024-01-07,1\n2024-01-14,2\n2024-01-21,4\n");
        _pipeline = Pipeline.Load(new(_folder.Write("whole.yaml", Whole), IsShipped: false), new());
        _data = ObserveStage.Run(_pipeline.Data, IngestStage.Run(_pipeline.Data, _folder.Path, asOf: null, CancellationToken.None));
    }

    public static TheoryData<string> Maps => [.. MapKeys];

    public static TheoryData<string> ShippedFiles =>
        [.. Directory.GetFiles(Repository.File("pipelines"), "*.yaml", SearchOption.AllDirectories)
            .Where(path => Path.GetFileName(Path.GetDirectoryName(path)) != "diseases")
            .Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public void Every_shipped_file_names_a_schema_and_keeps_to_it(string file)
    {
        var path = Repository.File(file);
        var named = File.ReadLines(path).First().Split("$schema=")[1];
        Assert.True(File.Exists(Path.Combine(Path.GetDirectoryName(path)!, named)));
        var content = new PipelineFile(path, IsShipped: false).Read();
        var isModel = Path.GetFileName(named) == "model.schema.json";
        Assert.True(ShippedSchema.Accepts(isModel ? _pipeline.Root.With("model", content) : content));
    }

    [Theory]
    [MemberData(nameof(Maps))]
    public void The_schema_and_the_reader_know_the_same_keys(string map)
    {
        Assert.Contains("least_variance", ReadersKeys);
        var read = Keys(map).Union(ReadersKeys).Where(name => Refusal($"{Join(map, name)}=null")?.Message.Contains("unknown key") != true);
        Assert.Equal(Keys(map).Order(), read.Order());
        Assert.False(ShippedSchema.Accepts(_pipeline.Root.Assign($"{Join(map, "unknown")}=1")));
    }

    [Fact]
    public void The_schema_and_the_reader_draw_the_same_limits()
    {
        var trials = (
            from key in SettingKeys()
            let rules = ShippedSchema.RulesAt(key)
            where rules.Any(rule => $"{rule["type"]}".Contains("integer") || rule["exclusiveMinimum"] is not null)
            from value in rules.SelectMany(AroundLimits).Distinct()
            select FormattableString.Invariant($"{key}={value}")).ToList();
        Assert.Contains("sample.chains=257", trials);
        Assert.All(trials, trial => Assert.Equal(ShippedSchema.Accepts(_pipeline.Root.Assign(trial)), LoadRefusal(trial) is null));
    }

    [Fact]
    public void The_reader_takes_every_choice_that_the_schema_offers()
    {
        var trials = (
            from key in SettingKeys()
            from choice in ShippedSchema.RulesAt(key).SelectMany(rule => rule["enum"]?.AsArray() ?? [])
            select $"{key}={choice}").ToList();
        Assert.Contains("simulate.method=tau-leap", trials);
        Assert.All(trials, trial => Assert.DoesNotContain("is not a choice", Refusal(trial)?.Message ?? ""));
    }

    [Theory]
    [InlineData("cohorts.sizes.other=null", true)]
    [InlineData("observations.cases.holidays=2024-01-10", true)]
    [InlineData("sources.spare.url={url: 'https://example.org/a.csv'}", true)]
    [InlineData("sources.spare.url=${ADDRESS}", true)]
    [InlineData("model.classes={S: Susceptible, I: null, R: null}", true)]
    [InlineData("variants.plain.parameters.beta={bounds: null, per: null, label: null}", true)]
    [InlineData("keep.runs=all", true)]
    [InlineData("cohorts.sizes.all=0", false)]
    [InlineData("window.start=06/03/2020", false)]
    [InlineData("sources.spare.kind=births", false)]
    [InlineData("sources.spare.filters={sex: [male, female]}", false)]
    [InlineData("sources.spare.url=example.org/a.csv", false)]
    [InlineData("sources.spare.url.1.sha256=abc", false)]
    [InlineData("matrices.home.values=[[-1]]", false)]
    [InlineData("forecast.scenarios.calm={after: 7}", false)]
    [InlineData("variants.plain.format=1", false)]
    [InlineData("variants.plain.parameters.beta.maen=1", false)]
    public void The_schema_and_the_reader_agree_on_a_form(string assignment, bool isValid)
    {
        Assert.Equal(isValid, ShippedSchema.Accepts(_pipeline.Root.Assign(assignment)));
        Assert.Equal(isValid, Refusal(assignment) is null);
    }

    public void Dispose() => _folder.Dispose();

    [GeneratedRegex("""(\.Only\(|=\s+\[)[\s\[]*("(?<key>[a-z_0-9]+)"[,\s]*)+""")]
    private static partial Regex KeyLists();

    private static string Join(string map, string name) => $"{map}.{name}".TrimStart('.');

    private static IEnumerable<string> Keys(string map) =>
        ShippedSchema.RulesAt(map).SelectMany(rule => rule["properties"]?.AsObject() ?? []).Select(entry => entry.Key);

    private static IEnumerable<string> SettingKeys() => MapKeys.SelectMany(Keys, Join);

    /// <summary>Each limit with its neighbours, and values that show a limit which the schema lacks.</summary>
    private static IEnumerable<double> AroundLimits(JsonObject rule) =>
        new[] { rule["minimum"], rule["exclusiveMinimum"], rule["maximum"] }.OfType<JsonNode>().Select(limit => (double)limit)
            .SelectMany(limit => new[] { limit - 1, limit, limit + 0.5, limit + 1 })
            .Concat([-1, 1e9]);

    private Exception? LoadRefusal(string assignment) => Record.Exception(() => _pipeline.With(assignment));

    private Exception? Refusal(string assignment) =>
        Record.Exception(() => ModelReader.Read(_pipeline.With(assignment).Variants[0], _data));
}
