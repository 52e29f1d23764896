using System.Text.Json;
using System.Text.Json.Nodes;
using EpiFlow.Pipelines.Configuration.Yaml;
using Json.Schema;

namespace EpiFlow.Pipelines.Tests.Configuration;

/// <summary>The schema of pipeline files, applied as an editor would.</summary>
internal static class ShippedSchema
{
    private static readonly string Text = File.ReadAllText(Repository.File("pipelines/pipeline.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(Text);
    private static readonly JsonNode Root = JsonNode.Parse(Text)!;

    public static bool Accepts(Setting pipeline) => Schema.Evaluate(JsonSerializer.SerializeToElement(Typed(pipeline))).IsValid;

    /// <summary>The rules for the setting at a dotted key: its own, and each that those refer to or offer as a choice.</summary>
    public static IReadOnlyList<JsonObject> RulesAt(string key) => key.Split('.', StringSplitOptions.RemoveEmptyEntries).Aggregate(
        Expand(Root).ToList(),
        (rules, name) => [.. rules.SelectMany(rule => Expand(rule["properties"]?[name] ?? rule["additionalProperties"] ?? rule["items"]))]);

    private static IEnumerable<JsonObject> Expand(JsonNode? node)
    {
        if (node is not JsonObject rule)
        {
            return [];
        }

        return rule["$ref"] is { } reference
            ? Expand(Root["definitions"]![$"{reference}".Split('/')[^1]])
            : ((rule["allOf"] ?? rule["anyOf"])?.AsArray() ?? []).SelectMany(Expand).Prepend(rule);
    }

    /// <summary>The file as an editor sees it, with numbers and flags told from text.</summary>
    private static JsonNode? Typed(Setting setting) => setting switch
    {
        { IsMap: true } => new JsonObject(setting.AllEntries.Select(entry => KeyValuePair.Create(entry.Name, Typed(entry.Value)))),
        { IsList: true } => new JsonArray([.. setting.Items.Select(Typed)]),
        { Exists: false } => null,
        { Scalar: "true" or "false" } => JsonValue.Create(setting.Flag()),
        _ => setting.AsNumber() is { } number ? JsonValue.Create(number) : JsonValue.Create(setting.Scalar),
    };
}
