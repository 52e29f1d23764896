using System.Globalization;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Text;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace EpiFlow.Pipelines.Configuration.Yaml;

/// <summary>Reads YAML into <see cref="Setting"/>s, within limits that are far above real use.</summary>
internal sealed class SettingsFile
{
    public const int MaxDepth = 32;

    /// <summary>Counted with every alias expanded.</summary>
    public const int MaxValues = 250_000;

    private readonly Dictionary<AnchorName, Setting> _anchors = [];
    private readonly Parser _parser;
    private readonly Func<long, string> _placeOfLine;
    private int _values;

    private SettingsFile(string text, Func<long, string> placeOfLine)
    {
        _parser = new Parser(new StringReader(text));
        _placeOfLine = placeOfLine;
    }

    public static Setting Parse(string text, string fileName, string key = "") => Parse(text, line => $"{fileName}:{line}", key);

    public static Setting Parse(string text, Func<long, string> placeOfLine, string key)
    {
        var file = new SettingsFile(text, placeOfLine);
        try
        {
            return file.ReadDocument(key);
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            var (line, problem) = YamlMistakes.Explain(error, text, file._parser.Current?.End.Line ?? 1);
            throw new PipelineException(placeOfLine(line), problem);
        }
    }

    /// <summary>A settings file's text in any encoding, with the non-breaking spaces of pasted text made plain.</summary>
    public static string ReadText(string path)
    {
        try
        {
            return TextFile.ReadAll(path).Replace('\u00A0', ' ').TrimEnd('\u001A');
        }
        catch (InputException error)
        {
            throw new PipelineException(error.Position, error.Problem);
        }
    }

    private Setting ReadDocument(string key)
    {
        _parser.Consume<StreamStart>();
        if (!_parser.TryConsume<DocumentStart>(out _))
        {
            return new(SettingKind.Absent, key, _placeOfLine(1));
        }

        var root = Read(key, place: null, depth: 0);
        _parser.Consume<DocumentEnd>();
        while (_parser.TryConsume<DocumentStart>(out var next))
        {
            if (Read(key, place: null, depth: 0).Exists)
            {
                throw new PipelineException(_placeOfLine(next.Start.Line), "a second document starts here. Remove the '---' line.");
            }

            _parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private Setting Read(string key, string? place, int depth)
    {
        var first = _parser.Consume<ParsingEvent>();
        var empty = new Setting(SettingKind.Absent, key, place ?? _placeOfLine(first.Start.Line));
        Count(empty, depth);
        var setting = first switch
        {
            AnchorAlias alias => _anchors.TryGetValue(alias.Value, out var anchored)
                ? Copy(anchored, key, depth)
                : throw empty.Error($"'*{alias.Value}' has no '&{alias.Value}' before it. Put quotes around text that starts with *."),
            NodeEvent { Tag.IsEmpty: false } => throw empty.Error("YAML tags are not supported. Quote text that starts with !."),
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => empty,
            Scalar scalar => empty with { Kind = SettingKind.Scalar, Scalar = scalar.Value.Trim() },
            SequenceStart => ReadList(empty, depth),
            _ => ReadMap(empty, depth),
        };
        if (first is NodeEvent { Anchor.IsEmpty: false } node)
        {
            _anchors[node.Anchor] = setting;
        }

        return setting;
    }

    private Setting ReadList(Setting list, int depth)
    {
        List<(string, Setting)> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            var number = (items.Count + 1).ToString(CultureInfo.InvariantCulture);
            items.Add((number, Read(list.KeyOf(number), place: null, depth + 1)));
        }

        return list with { Kind = SettingKind.List, Children = items };
    }

    private Setting ReadMap(Setting map, int depth)
    {
        OrderedDictionary<string, Setting> entries = [];
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            var key = _parser.Consume<Scalar>();
            var name = key.Value.Trim();
            var place = _placeOfLine(key.Start.Line);
            if (!entries.TryAdd(name, Read(name == "<<" ? map.Key : map.KeyOf(name), place, depth + 1)))
            {
                throw new PipelineException(place, $"'{name}' is given twice, here and at {entries[name].Position}. Remove one.");
            }
        }

        // YAML's merge key, '<<: *anchor', supplies the entries that the map does not give itself.
        if (entries.Remove("<<", out var inherited))
        {
            foreach (var (name, value) in inherited.Items.SelectMany(item => item.AllEntries))
            {
                entries.TryAdd(name, value);
            }
        }

        return map with { Kind = SettingKind.Map, Children = [.. entries.Select(entry => (entry.Key, entry.Value))] };
    }

    private Setting Copy(Setting original, string key, int depth)
    {
        var copy = original with { Key = key };
        Count(copy, depth);
        var children = original.Children.Select(child => (child.Name, Copy(child.Value, copy.KeyOf(child.Name), depth + 1)));
        return copy with { Children = [.. children] };
    }

    private void Count(Setting setting, int depth)
    {
        if (depth > MaxDepth || ++_values > MaxValues)
        {
            throw new PipelineException(
                setting.Position, $"a settings file may nest {MaxDepth} deep and hold {MaxValues} values, with its aliases expanded.");
        }
    }
}
