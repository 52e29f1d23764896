using System.Text.Json.Nodes;
using EpiFlow.Models;

namespace EpiFlow.Pipelines.Configuration.Yaml;

internal enum SettingKind
{
    /// <summary>Left out, empty or <c>null</c>. It reads as a map or a list with nothing in it.</summary>
    Absent,
    Scalar,
    List,
    Map,
}

/// <summary>A value in a settings file, which knows where it was written so that any complaint about it can say so.</summary>
/// <param name="Kind">What shape it has.</param>
/// <param name="Key">The dotted path to it, as <c>--set</c> takes it.</param>
/// <param name="Position"><c>file:line</c>; for a setting that was left out, that of the map which lacks it.</param>
internal sealed record Setting(SettingKind Kind, string Key, string Position)
{
    public string Scalar { get; init; } = "";

    /// <summary>A map's entries in the order written, or a list's items under their numbers, counted from 1.</summary>
    public IReadOnlyList<(string Name, Setting Value)> Children { get; init; } = [];

    public bool Exists => Kind != SettingKind.Absent;

    public bool IsScalar => Kind == SettingKind.Scalar;

    public bool IsList => Kind == SettingKind.List;

    public bool IsMap => Kind == SettingKind.Map;

    /// <summary>A map's entries in the order written, without those that have no value.</summary>
    public IEnumerable<(string Name, Setting Value)> Entries => AllEntries.Where(entry => entry.Value.Exists);

    /// <summary>A map's entries, with those that are only a name.</summary>
    public IReadOnlyList<(string Name, Setting Value)> AllEntries =>
        IsMap || !Exists ? Children : throw Expected("settings of the form 'name: value'");

    /// <summary>A list's items. A single value reads as a list of one.</summary>
    public IReadOnlyList<Setting> Items => IsList || !Exists ? [.. Children.Select(child => child.Value)] : [this];

    /// <summary>A map's entry, which need not exist.</summary>
    public Setting this[string name] =>
        AllEntries.FirstOrDefault(entry => entry.Name == name).Value ?? new(SettingKind.Absent, KeyOf(name), Position);

    /// <summary>A single value from outside a YAML file, which is absent where there is no text.</summary>
    public static Setting Of(string key, string? text, string place = "") =>
        new(text is null ? SettingKind.Absent : SettingKind.Scalar, key, place) { Scalar = text ?? "" };

    /// <summary>A name that was written as this entry's key, as a value at the same place, so that it can be checked like one.</summary>
    public Setting Naming(string name) => this with { Kind = SettingKind.Scalar, Scalar = name };

    /// <summary>Refuses any other key in this map, so that a misspelt one is never ignored.</summary>
    public Setting Only(params string[] names)
    {
        if (AllEntries.FirstOrDefault(entry => !names.Contains(entry.Name)) is ({ } name, var value))
        {
            var within = Key.Length == 0 ? "" : $" in '{Key}'";
            throw new PipelineException(value.Position, $"unknown key '{name}'{within}. {Spelling.Suggest(name, names)}");
        }

        return this;
    }

    public PipelineException Error(string problem) => new(Position, Key.Length == 0 ? problem : $"{Key}: {problem}");

    /// <summary>The complaint that this is missing, or is not <paramref name="what"/>.</summary>
    public PipelineException Expected(string what) => Kind switch
    {
        SettingKind.Absent => new(Position, $"'{Key}' is missing; it takes {what}."),
        SettingKind.Scalar => Error($"expected {what}, but found '{Scalar}'."),
        SettingKind.List => Error($"expected {what}, but found a list."),
        _ => Error($"expected {what}, but found a map."),
    };

    /// <summary>The same structure as JSON, with every value as the text that was written.</summary>
    public JsonNode? ToJson() => Kind switch
    {
        SettingKind.Absent => null,
        SettingKind.Scalar => JsonValue.Create(Scalar),
        SettingKind.List => new JsonArray([.. Items.Select(item => item.ToJson())]),
        _ => new JsonObject(Children.Select(child => KeyValuePair.Create(child.Name, child.Value.ToJson()))),
    };

    public string KeyOf(string name) => Key.Length == 0 ? name : $"{Key}.{name}";
}
