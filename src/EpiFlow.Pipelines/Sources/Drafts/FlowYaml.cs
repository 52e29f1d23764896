using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.RegularExpressions;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Sources.Drafts;

/// <summary>Builds settings, and writes one on a line, in YAML's flow style, leaving out whatever is empty.</summary>
internal static partial class FlowYaml
{
    public static Setting Map(params (string Name, Setting Value)[] entries) => new(SettingKind.Map, "", "") { Children = entries };

    public static Setting Value(string? text) => Setting.Of("", text);

    public static string Of(Setting setting) => setting.Kind switch
    {
        SettingKind.Map =>
            $"{{{string.Join(", ", setting.Entries.Where(HasValue).Select(entry => $"{Of(entry.Name)}: {Of(entry.Value)}"))}}}",
        SettingKind.List => $"[{string.Join(", ", setting.Items.Select(Of))}]",
        _ => Of(setting.Scalar is "True" or "False" ? setting.Scalar.ToLowerInvariant() : setting.Scalar),
    };

    /// <summary>Text that YAML could take for anything else is quoted, for which JSON's rules serve.</summary>
    public static string Of(string text) =>
        Plain().IsMatch(text) ? text : $"\"{JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping)}\"";

    private static bool HasValue((string Name, Setting Value) entry) => entry.Value.IsScalar || entry.Value.Children.Count > 0;

    [GeneratedRegex(@"^(?!null$)([a-z]([\w. -]*\w)?|[1-9][0-9]*(\.[0-9]+)?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Plain();
}
