using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace EpiFlow.Reports.Hubs;

/// <summary>What a hub's <c>tasks.json</c> asks for, in any version of the hubverse's schema.</summary>
/// <param name="Groups">The entries of <c>model_tasks</c> of every round.</param>
internal sealed record HubConfig(IReadOnlyList<TaskGroup> Groups)
{
    /// <exception cref="FormatException">The text is not a hub's <c>tasks.json</c>.</exception>
    public static HubConfig Parse(string text)
    {
        try
        {
            var rounds = JsonNode.Parse(text)?["rounds"]?.AsArray() ?? throw new FormatException("it has no 'rounds'");
            return new([.. rounds.SelectMany(round => Member(round, "model_tasks").AsArray().Select(group => GroupOf(round!, group)))]);
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException(error.Message.TrimEnd('.'), error);
        }
    }

    private static TaskGroup GroupOf(JsonNode round, JsonNode? group)
    {
        var ids = Member(group, "task_ids").AsObject().ToDictionary(id => id.Key, id => ValuesOf(id.Value));
        var outputs = Member(group, "output_type").AsObject();
        var roundId = Member(round, "round_id").ToString();
        var fromColumn = round["round_id_from_variable"]?.GetValue<bool>() ?? false;
        return new(ids, outputs["quantile"] is { } quantile ? QuantilesOf(quantile) : null)
        {
            RoundColumn = fromColumn ? roundId : null,
            Rounds = fromColumn ? ids.GetValueOrDefault(roundId)?.All ?? [] : [roundId],
            OtherRequiredOutputs = [.. outputs.Where(type => type.Key != "quantile" && IsRequired(type.Value)).Select(type => type.Key)],
        };
    }

    private static QuantileRule QuantilesOf(JsonNode quantile)
    {
        var levels = ValuesOf(quantile["output_type_id"] ?? quantile["type_id"]);
        var value = quantile["value"];
        return new([.. levels.Required.Select(Number)], [.. levels.All.Select(Number)])
        {
            IsInteger = value?["type"]?.ToString() == "integer",
            Minimum = value?["minimum"]?.GetValue<double>() ?? double.NegativeInfinity,
            Maximum = value?["maximum"]?.GetValue<double>() ?? double.PositiveInfinity,
        };

        static double Number(string level) => double.Parse(level, CultureInfo.InvariantCulture);
    }

    // Before version 4 of the schema, an output type was required by listing required ids.
    private static bool IsRequired(JsonNode? output) => output?["is_required"]?.GetValue<bool>()
        ?? output?["output_type_id_params"]?["is_required"]?.GetValue<bool>()
        ?? ValuesOf(output?["output_type_id"]).Required.Count > 0;

    private static AllowedValues ValuesOf(JsonNode? id) => new(Texts(id?["required"]), Texts(id?["optional"]));

    private static List<string> Texts(JsonNode? list) => [.. list?.AsArray().Select(item => item?.ToString() ?? "NA") ?? []];

    private static JsonNode Member(JsonNode? parent, string name) => parent?[name] ?? throw new FormatException($"'{name}' is missing");
}

/// <summary>Tasks that share their columns and kinds of output.</summary>
/// <param name="Quantiles">Null where the hub takes no quantiles for these tasks.</param>
internal sealed record TaskGroup(IReadOnlyDictionary<string, AllowedValues> Ids, QuantileRule? Quantiles)
{
    /// <summary>Null where the round is named in the file's name alone.</summary>
    public string? RoundColumn { get; init; }

    public IReadOnlyList<string> Rounds { get; init; } = [];

    public IReadOnlyList<string> OtherRequiredOutputs { get; init; } = [];

    /// <summary>A hub with one target need not have a column for it.</summary>
    public bool Takes(string target) =>
        Quantiles is not null && (!Ids.TryGetValue(HubTask.Target, out var ids) || ids.All.Contains(target));
}

internal sealed record AllowedValues(IReadOnlyList<string> Required, IReadOnlyList<string> Optional)
{
    public IReadOnlyList<string> All { get; } = [.. Required, .. Optional];
}

internal sealed record QuantileRule(IReadOnlyList<double> RequiredLevels, IReadOnlyList<double> Levels)
{
    public bool IsInteger { get; init; }

    public double Minimum { get; init; }

    public double Maximum { get; init; }
}
