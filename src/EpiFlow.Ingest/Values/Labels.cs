using System.Text.RegularExpressions;

namespace EpiFlow.Ingest.Values;

/// <summary>Compares labels as a reader would: without regard to case, width, underscores or footnote markers.</summary>
internal static class Labels
{
    /// <summary>No label or title is longer, and cutting a cell here bounds the work of every pattern.</summary>
    private const int MaxLength = 400;

    private const int MaxListed = 15;

    /// <summary>The label in lower case with single spaces, as every pattern expects it.</summary>
    public static string Key(string label)
    {
        var key = (label.Length > MaxLength ? label[..MaxLength] : label).ToLowerInvariant().Replace('_', ' ');
        var isPlain = !key.AsSpan().ContainsAny("[(*") && !key.AsSpan().ContainsAnyExceptInRange(' ', '~');
        var words = isPlain ? key : Footnotes.Replace(string.Concat(key.Select(Narrow)), " ");
        return words.Contains("  ", StringComparison.Ordinal)
            ? string.Join(' ', words.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            : words.Trim();
    }

    public static bool Same(string first, string second) => Key(first) == Key(second);

    /// <summary>Some names for a message, with those most like the one that was wanted first where not all can be shown.</summary>
    public static string List(IEnumerable<string> names, string wanted = "")
    {
        var all = names.Where(name => name.Length > 0).Distinct().ToList();
        var key = Key(wanted);
        var shown = all.Count <= MaxListed
            ? all
            : all.OrderByDescending(name => Key(name).AsSpan().CommonPrefixLength(key)).Take(MaxListed);
        var text = string.Join(", ", shown.Select(name => $"'{(name.Length > 80 ? name[..80] : name)}'"));
        return all.Count <= MaxListed ? text : $"{text} and {all.Count - MaxListed} more";
    }

    /// <summary>East Asian keyboards type wide forms of the Latin letters and the digits.</summary>
    private static char Narrow(char letter) =>
        letter is (>= 'ａ' and <= 'ｚ') or (>= '０' and <= '９') ? (char)(letter - 'ａ' + 'a') : letter;

    private static Regex Footnotes { get; } = Pattern.Of(@"\[(note ?\d+|\d{1,2}|[a-z])\]|\((note ?\d+|\d|[a-z])\)|[*†‡§¹²³⁰⁴-⁹]");
}
