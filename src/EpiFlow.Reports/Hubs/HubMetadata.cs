using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using EpiFlow.Reports.Narrative;

namespace EpiFlow.Reports.Hubs;

/// <summary>The file that describes a model to a hub. What only the team can say is left as a placeholder until it is given.</summary>
internal sealed class HubMetadata
{
    private static readonly JsonSerializerOptions Unescaped = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
    private static readonly string[] Placeholders = ["model_contributors", "website_url", "license"];

    private readonly OrderedDictionary<string, JsonNode?> _entries = [];

    /// <param name="schema">The hub's <c>model-metadata-schema.json</c>. Defaults that it does not know are left out.</param>
    public HubMetadata(HubOptions options, HubModel model, JsonObject? schema)
    {
        var properties = schema?["properties"] as JsonObject;
        var defaults = Defaults(options, model).Where(entry => properties?.ContainsKey(entry.Key) ?? true);
        foreach (var (name, value) in defaults.Concat(options.Metadata))
        {
            _entries[name] = value;
        }

        var unset = Placeholders.Where(name => _entries.ContainsKey(name) && !options.Metadata.ContainsKey(name));
        var missing = (schema?["required"] as JsonArray ?? []).Select(name => $"{name}").Where(name => !_entries.ContainsKey(name));
        var wanted = unset.Concat(missing).ToList();
        List<string> remarks = wanted.Count > 0 ? [$"Before a first submission, give {Words.List(wanted)} in 'publish.hub.metadata'."] : [];
        Remarks = [.. remarks, .. _entries.Select(entry => Objection(entry.Key, entry.Value, properties)).OfType<string>()];
    }

    public IReadOnlyList<string> Remarks { get; }

    /// <summary>YAML, with each value in JSON's notation, which is part of YAML and leaves no doubt about types.</summary>
    public string Text()
    {
        var text = new StringBuilder();
        foreach (var (name, value) in _entries)
        {
            text.Append(name).Append(": ").Append(value?.ToJsonString(Unescaped) ?? "null").Append('\n');
        }

        return text.ToString();
    }

    private static string? Objection(string name, JsonNode? value, JsonObject? properties)
    {
        if (properties is not null && !properties.ContainsKey(name))
        {
            return $"The hub's metadata has no entry '{name}'.";
        }

        var rule = properties?[name] as JsonObject;
        int? usual = name is "team_abbr" or "model_abbr" ? HubOptions.MaxNameLength : null;
        var maxLength = rule?["maxLength"] is JsonValue stated && stated.TryGetValue<int>(out var length) ? length : usual;
        if (value is JsonValue && value.ToString().Length > maxLength)
        {
            var limiter = rule is null ? "most hubs allow" : "the hub allows";
            return $"The metadata's {name} is longer than the {maxLength} characters that {limiter}.";
        }

        return rule?["enum"] is JsonArray choices && !choices.Any(choice => JsonNode.DeepEquals(choice, value))
            ? $"The metadata's {name} must be one of: {string.Join(", ", choices)}."
            : null;
    }

    private static JsonObject Defaults(HubOptions options, HubModel model) => new()
    {
        ["team_name"] = options.Team,
        ["team_abbr"] = options.Team,
        ["model_name"] = options.Model,
        ["model_abbr"] = options.Model,
        ["model_version"] = model.Version,
        ["model_contributors"] = new JsonArray(),
        ["website_url"] = "https://example.org/",
        ["license"] = "CC-BY-4.0",
        ["designated_model"] = false,
        ["data_inputs"] = model.DataInputs,
        ["methods"] = model.IsEnsemble
            ? "An ensemble of a Bayesian compartment model and a regression pooled over places and seasons, made with EpiFlow."
            : "A stochastic compartment model, fitted by Bayesian inference with EpiFlow.",
        ["methods_long"] = "A stochastic compartment model is fitted to each location's series with the linear noise approximation. "
            + "Its forecasts allow for doubt about the parameters and the present state, for chance events, and for noise in reporting."
            + (model.IsEnsemble ? " They are combined with those of a regression that learns from all locations and past seasons." : ""),
        ["ensemble_of_models"] = model.IsEnsemble,
        ["ensemble_of_hub_models"] = false,
    };
}

/// <summary>What a pipeline can say of itself in a hub's metadata.</summary>
internal sealed record HubModel(string Version, string DataInputs, bool IsEnsemble);
