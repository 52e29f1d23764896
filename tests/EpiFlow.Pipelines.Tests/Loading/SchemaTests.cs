using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EpiFlow.Pipelines.Settings;
using Json.Schema;

namespace EpiFlow.Pipelines.Tests.Loading;

public sealed partial class SchemaTests
{
    private static readonly string Text = File.ReadAllText(Repository.File("pipelines/pipeline.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);

    public static TheoryData<string> ShippedFiles =>
        [.. Directory.GetFiles(Repository.File("pipelines"), "*.yaml", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Repository.Root, path))];

    [Theory]
    [MemberData(nameof(ShippedFiles))]
    public void Every_shipped_file_names_a_schema_and_keeps_to_it(string file)
    {
        var yaml = File.ReadAllText(Repository.File(file));
        var named = yaml.Split('\n')[0].Split("$schema=")[1];
        Assert.True(File.Exists(Path.Combine(Path.GetDirectoryName(Repository.File(file))!, named)));
        Assert.True(IsValid(yaml, isModel: named.EndsWith("model.schema.json", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("sample: {chain: 4}")]
    [InlineData("sample: {chains: 2}")]
    [InlineData("sources: {deaths: {kind: births, file: a.csv}}")]
    [InlineData("variants: {a: {parameters: {beta: {prior: normal, maen: 1}}}}")]
    [InlineData("window: {start: 06/03/2020}")]
    public void A_mistake_is_invalid(string yaml) => Assert.False(IsValid(yaml, isModel: false));

    [Fact]
    public void Every_key_that_the_loader_accepts_is_in_the_schema()
    {
        var keys = Directory.GetFiles(Repository.File("src/EpiFlow.Pipelines"), "*.cs", SearchOption.AllDirectories)
            .SelectMany(path => KeyLists().Matches(File.ReadAllText(path)))
            .SelectMany(list => list.Groups["key"].Captures.Select(key => key.Value))
            .ToHashSet();
        Assert.Contains("least_variance", keys);
        Assert.DoesNotContain(keys, key => !Text.Contains($"\"{key}\": {{", StringComparison.Ordinal));
    }

    [GeneratedRegex("""\.Only\([\s\[]*("(?<key>[a-z_0-9]+)"[,\s]*)+""")]
    private static partial Regex KeyLists();

    private static bool IsValid(string yaml, bool isModel)
    {
        var json = Typed(SettingsFile.Parse(yaml, "file.yaml"));
        return Schema.Evaluate(JsonSerializer.SerializeToElement(isModel ? new JsonObject { ["model"] = json } : json)).IsValid;
    }

    /// <summary>The file as an editor sees it, with numbers and flags told from text.</summary>
    private static JsonNode? Typed(Setting setting) =>
        setting.IsMap ? new JsonObject(setting.AllEntries.Select(entry => KeyValuePair.Create(entry.Name, Typed(entry.Value))))
        : setting.IsList ? new JsonArray([.. setting.Items.Select(Typed)])
        : !setting.Exists ? null
        : setting.AsNumber() is { } number ? JsonValue.Create(number)
        : setting.Scalar is "true" or "false" ? JsonValue.Create(setting.Flag())
        : JsonValue.Create(setting.Scalar);
}
