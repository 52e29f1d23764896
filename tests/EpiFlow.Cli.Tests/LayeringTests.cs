using System.Text.RegularExpressions;

namespace EpiFlow.Cli.Tests;

/// <summary>Reads the source's folders as a graph: one folder uses another if it imports it, or names a type of a folder above.</summary>
public sealed class LayeringTests
{
    private static readonly string[] PipelineLayers = ["Storage", "Configuration", "Sources", "Stages", "Runs", "Studies"];
    private static readonly Dictionary<string, HashSet<string>> Uses = ReadUses();

    [Fact]
    public void No_folder_lies_on_a_circle() => Assert.True(Circles(Uses) is [], string.Join(Environment.NewLine, Circles(Uses)));

    [Fact]
    public void A_circle_is_found_however_long_it_is()
    {
        Dictionary<string, HashSet<string>> uses = new() { ["a"] = ["b"], ["b"] = ["c"], ["c"] = ["a", "d"], ["d"] = [] };
        Assert.Equal(["a > b > c > a", "b > c > a > b", "c > a > b > c"], Circles(uses));
    }

    [Fact]
    public void Each_layer_of_the_pipelines_uses_only_those_before_it()
    {
        var upward =
            from folder in Uses
            from used in folder.Value
            where LayerOf(folder.Key) >= 0 && LayerOf(used) > LayerOf(folder.Key)
            select $"{folder.Key} uses {used}";
        Assert.Empty(upward);
    }

    [Fact]
    public void The_architecture_page_lists_every_folder_and_no_other()
    {
        var page = File.ReadAllText(Repository.File("docs/architecture.md"));
        var listed = Captures(page[..page.IndexOf("## Terms", StringComparison.Ordinal)], @"`([A-Z]\w+(?:/\w+)+)`");
        var folders = Uses.Keys.Select(folder => string.Join('/', folder.Split('.')[1..])).Where(folder => folder.Contains('/'));
        Assert.Equal(folders.Order(), listed.Order());
    }

    private static int LayerOf(string folder) =>
        folder.Split('.') is [_, "Pipelines", var layer, ..] ? Array.IndexOf(PipelineLayers, layer) : -1;

    /// <summary>For each folder that leads back to itself, the shortest way round.</summary>
    private static List<string> Circles(Dictionary<string, HashSet<string>> uses)
    {
        List<string> circles = [];
        foreach (var start in uses.Keys)
        {
            HashSet<string> seen = [];
            Queue<string[]> routes = new([[start]]);
            while (routes.TryDequeue(out var route) && !seen.Contains(start))
            {
                foreach (var next in uses.GetValueOrDefault(route[^1], []).Where(seen.Add))
                {
                    routes.Enqueue([.. route, next]);
                    circles.AddRange(next == start ? [string.Join(" > ", [.. route, next])] : []);
                }
            }
        }

        return circles;
    }

    private static Dictionary<string, HashSet<string>> ReadUses()
    {
        var source = Repository.File("src");
        var code = Directory.GetFiles(source, "*.cs", SearchOption.AllDirectories)
            .GroupBy(path => Path.GetRelativePath(source, Path.GetDirectoryName(path)!).Replace(Path.DirectorySeparatorChar, '.'))
            .ToDictionary(folder => folder.Key, folder => WithoutProse(string.Join('\n', folder.Select(File.ReadAllText))));
        return code.ToDictionary(folder => folder.Key, folder =>
        {
            var imported = Captures(folder.Value, @"(?m)^using (?:static |\w+ = )?(EpiFlow[\w.]*);");
            var words = Captures(folder.Value, @"(?<![\w.])(?<!(?:using|namespace) )([A-Z]\w*)").Except(TypesOf(folder.Value)).ToList();
            var above = code.Where(other => folder.Key.StartsWith(other.Key + '.', StringComparison.Ordinal))
                .Where(other => TypesOf(other.Value).Intersect(words).Any());
            return imported.Concat(above.Select(other => other.Key)).Except([folder.Key]).ToHashSet();
        });
    }

    private static string WithoutProse(string code) => Regex.Replace(code, """//.*|"(?:[^"\\\n]|\\.)*(?:")""", "");

    private static IEnumerable<string> TypesOf(string code) =>
        Captures(code, @"(?m)^internal (?:\w+ )*?(?:class|record struct|record|struct|enum|interface) (\w+)");

    private static IEnumerable<string> Captures(string code, string pattern) =>
        Regex.Matches(code, pattern).Select(match => match.Groups[1].Value);
}
