namespace EpiFlow.Pipelines.Configuration.Yaml;

/// <summary>Makes changed copies of settings: a variant over its model, and <c>--set</c> over a file.</summary>
internal static class SettingEdits
{
    /// <summary>Maps merge key by key, and keep their order. Anything else replaces what was there, so <c>null</c> removes it.</summary>
    public static Setting MergedWith(this Setting under, Setting over) =>
        under.IsMap && over.IsMap
            ? over.Children.Aggregate(under, (merged, entry) => merged.With(entry.Name, merged[entry.Name].MergedWith(entry.Value)))
            : over;

    /// <summary>Replaces one child in its place, or adds it at the end.</summary>
    public static Setting With(this Setting parent, string name, Setting value) => parent with
    {
        Kind = parent.IsList ? SettingKind.List : SettingKind.Map,
        Children = parent.Children.Any(child => child.Name == name)
            ? [.. parent.Children.Select(child => child.Name == name ? (name, value) : child)]
            : [.. parent.Children, (name, value)],
    };

    public static Setting Without(this Setting map, IEnumerable<string> names) =>
        map with { Children = [.. map.AllEntries.Where(entry => !names.Contains(entry.Name))] };

    /// <summary>Applies <c>KEY=VALUE</c>, where the key is a dotted path (a list's items count from 1) and the value is YAML.</summary>
    public static Setting Assign(this Setting root, string assignment)
    {
        var place = Secrets.Redact($"--set {assignment}");
        var parts = assignment.Split('=', 2, StringSplitOptions.TrimEntries);
        var path = parts[0].Split('.');
        if (parts.Length < 2 || path.Contains("") || path.Length > SettingsFile.MaxDepth)
        {
            throw new PipelineException(place, "expected KEY=VALUE, such as window.periods=8.");
        }

        return Put(root, 0);

        Setting Put(Setting parent, int depth)
        {
            if (depth == path.Length)
            {
                return SettingsFile.Parse(parts[1], _ => place, parts[0]);
            }

            var child = parent.Children.FirstOrDefault(entry => entry.Name == path[depth]).Value;
            if (parent.IsScalar || (parent.IsList && child is null))
            {
                var holds = parent.IsList ? $"is a list, with items numbered 1 to {parent.Children.Count}" : "is a single value";
                throw new PipelineException(place, $"'{parent.Key}' {holds}, so it has no '{path[depth]}'. Set it as a whole.");
            }

            return parent.With(path[depth], Put(child ?? new(SettingKind.Absent, parent.KeyOf(path[depth]), place), depth + 1));
        }
    }
}
