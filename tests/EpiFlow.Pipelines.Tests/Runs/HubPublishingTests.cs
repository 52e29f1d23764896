using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Pipelines.Configuration;
using EpiFlow.Pipelines.Runs.Publishing;
using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Reports.Hubs;
using Json.Schema;
using YamlDotNet.Serialization;

namespace EpiFlow.Pipelines.Tests.Runs;

public sealed class HubPublishingTests : IDisposable
{
    private const string Text = """
        sources: {admissions: {kind: counts, file: admissions.csv}}
        cohorts: {sizes: {all: 1000}}
        observations: {admissions: {source: admissions, arrivals: I}}
        window: {start: 2024-01-06}
        model: {classes: [S, I]}
        publish: {target: wk inc flu hosp, hub: {horizons: [0, 1, 2, 3]}}
        """;

    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void A_submission_meets_FluSights_own_tasks_and_metadata_schema()
    {
        var formats = Repository.Shared("hubs/formats");
        var rules = JsonNode.Parse(File.ReadAllText(Path.Combine(formats, "tasks.json")))!["rounds"]![0]!["model_tasks"]![1]!;
        var forecasts =
            from location in rules["task_ids"]!["location"]!["optional"]!.AsArray()
            from week in Enumerable.Range(0, 5)
            select new HubForecast(
                "admissions", $"{location}", new DateOnly(2025, 1, 4).AddDays(7 * week), Estimate.Of([1.5, 20.25, 300]));
        var contributors = "publish.hub.metadata={designated_model: true, model_version: 1.0, methods_long: 'a: \"b\" # c'}";
        var submission = HubPublishing.Prepare(new Workspace(Load(contributors), formats, _folder.Path), new(2024, 12, 28), 7, forecasts)!;
        submission.Write(_folder.Path);

        var lines = File.ReadAllLines(_folder.File("model-output/epiflow-a_long_name_for_/2025-01-04-epiflow-a_long_name_for_.csv"));
        var rows = lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary()).ToList();
        Assert.Equal(53 * 4 * 23, rows.Count);
        Assert.All(rules["task_ids"]!.AsObject(), id => Assert.Subset(Texts(id.Value!["optional"]!), Column(id.Key)));
        Assert.Equal(Texts(rules["output_type"]!["quantile"]!["output_type_id"]!["required"]!), Column("output_type_id"));
        Assert.All(Column("value"), value => Assert.True(int.Parse(value, CultureInfo.InvariantCulture) >= 0));
        Assert.Contains("It meets tasks.json.", File.ReadAllText(_folder.File(HubSubmission.RecordName)));

        var yaml = File.ReadAllText(_folder.File("model-metadata/epiflow-a_long_name_for_.yml"));
        var metadata = new DeserializerBuilder().WithAttemptingUnquotedStringTypeDeserialization().Build()
            .Deserialize<Dictionary<string, object>>(yaml);
        var schema = JsonSchema.FromText(File.ReadAllText(Path.Combine(formats, "model-metadata-schema.json")));
        Assert.True(schema.Evaluate(JsonSerializer.SerializeToElement(metadata)).IsValid, yaml);
        Assert.Equal("a: \"b\" # c", metadata["methods_long"]);

        HashSet<string> Column(string name) => [.. rows.Select(row => row[name])];

        static HashSet<string> Texts(JsonNode list) => [.. list.AsArray().Select(item => $"{item}")];
    }

    [Theory]
    [InlineData("publish.team=my-team", "letters, digits and underscores")]
    [InlineData("publish.target=null", "'publish.target' is missing")]
    [InlineData("publish.hub.horizon=1", "unknown key 'horizon'")]
    [InlineData("publish.hub=flusight", "true or false")]
    [InlineData("publish.thresholds.high={count: 1, rate: 2}", "either 'count', or 'rate'")]
    [InlineData("publish.thresholds.high={count: 1, regions: [A]}", "the pipeline has no regions")]
    [InlineData("publish.thresholds.high=many", "a number, 0 or more")]
    public void A_mistake_in_the_section_is_refused_when_the_file_is_loaded(string assignment, string message) =>
        Assert.Contains(message, Assert.Throws<PipelineException>(() => Load(assignment)).Message);

    public void Dispose() => _folder.Dispose();

    private Pipeline Load(string assignment) =>
        Pipeline.Load(new(_folder.Write("a-long-name-for-a-model.yaml", Text), IsShipped: false), new() { Assignments = [assignment] });
}
