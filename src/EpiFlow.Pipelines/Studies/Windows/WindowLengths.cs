using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Studies.Windows;

/// <summary>Reads the lengths of windows, in periods: a range such as <c>7-10</c>, a list such as <c>4,8,16</c>, or both.</summary>
internal static partial class WindowLengths
{
    private const int MaxWindows = 100;

    [GeneratedRegex(@"^\s*(?<first>[0-9]{1,5})\s*(-\s*(?<last>[0-9]{1,5})\s*)?\z")]
    private static partial Regex Range { get; }

    /// <summary>Each length once, shortest first.</summary>
    public static IReadOnlyList<int> Read(Setting given)
    {
        var lengths = new SortedSet<int>();
        foreach (var match in given.Text().Split(',').Select(part => Range.Match(part)))
        {
            var first = Number(match.Groups["first"]) ?? 0;
            var last = Number(match.Groups["last"]) ?? first;
            lengths.UnionWith(first >= 1 && last >= first
                ? Enumerable.Range(first, last - first + 1)
                : throw given.Expected("lengths of 1 or more, as a rising range such as 7-10 or a list such as 4,8,16"));
        }

        return lengths.Count <= MaxWindows ? [.. lengths] : throw given.Expected($"at most {MaxWindows} windows");
    }

    private static int? Number(Group digits) => digits.Success ? int.Parse(digits.Value, CultureInfo.InvariantCulture) : null;
}
