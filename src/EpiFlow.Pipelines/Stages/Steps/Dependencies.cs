using System.Text;
using System.Text.Json;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Stages.Steps;

/// <summary>
/// All that a stage's result depends on, each thing under the name by which a user knows it. The hash of the whole is the
/// checkpoint's key, and the names say why a checkpoint is stale.
/// </summary>
internal sealed class Dependencies
{
    private const string HashMark = "sha256:";
    private const int HashLength = 32;
    private const int LongestShown = 60;

    /// <summary>A short value as it is and a long one by its hash; null for a result that is still to be computed.</summary>
    public OrderedDictionary<string, string?> Values { get; } = [];

    public string Key => StoredJson.Hash(StoredJson.Bytes(Values));

    public Dependencies Add(string name, string value) =>
        value.Length <= LongestShown ? Put(name, value) : AddHash(name, StoredJson.Hash(Encoding.UTF8.GetBytes(value)));

    public Dependencies AddAll(IEnumerable<(string Name, string Value)> values) =>
        values.Aggregate(this, (all, entry) => all.Add(entry.Name, entry.Value));

    public Dependencies AddContent<T>(string name, T content) => AddHash(name, StoredJson.Hash(StoredJson.Bytes(content)));

    public Dependencies AddHash(string name, string? hash) => Put(name, hash is null ? null : HashMark + hash[..HashLength]);

    /// <summary>Every value under a setting, by its dotted key.</summary>
    public static IEnumerable<(string Name, string Value)> Leaves(Setting setting) => setting.Kind switch
    {
        SettingKind.Absent => [],
        SettingKind.Scalar => [(setting.Key, setting.Scalar)],
        SettingKind.List when setting.Items.All(item => item.IsScalar && !item.Scalar.Contains(',')) =>
            [(setting.Key, $"[{string.Join(", ", setting.Texts())}]")],
        _ => setting.Children.SelectMany(child => Leaves(child.Value)),
    };

    /// <summary>Every option of a stage, defaults too, by its dotted key.</summary>
    public static IEnumerable<(string Name, string Value)> Leaves<T>(string section, T options) =>
        JsonSerializer.SerializeToElement(options, StoredJson.Compact).EnumerateObject()
            .Select(option => ($"{section}.{option.Name}", option.Value.ToString()));

    /// <summary>How these differ from an earlier result's, in phrases. A result still to be computed is not a difference.</summary>
    public IReadOnlyList<string> ChangesSince(IReadOnlyDictionary<string, string?> earlier)
    {
        List<string> changes = [];
        foreach (var name in Values.Keys.Union(earlier.Keys))
        {
            var had = earlier.TryGetValue(name, out var before);
            var has = Values.TryGetValue(name, out var now);
            if (before != now && !(has && now is null))
            {
                changes.Add(
                    !has ? $"{name} was removed"
                    : !had ? $"{name} is new"
                    : IsHash(before) || IsHash(now) ? $"{name} changed"
                    : $"{name} changed from {before} to {now}");
            }
        }

        return changes.Count > 0 || Values.ContainsValue(null) ? changes : ["the order of its settings changed"];
    }

    private static bool IsHash(string? value) => value?.StartsWith(HashMark, StringComparison.Ordinal) ?? true;

    private Dependencies Put(string name, string? value)
    {
        Values[name] = value;
        return this;
    }
}
