using System.Text;

namespace EpiFlow.Reports.Names;

/// <summary>Makes users' text fit for a place with rules, the same way on every operating system.</summary>
internal static class SafeNames
{
    public const int FilePartLength = 60;
    public const int SheetLength = 31;

    /// <summary>Part of a file's name. It holds no separator and no dots together, so it cannot lead out of a folder.</summary>
    public static string FilePart(string name)
    {
        var kept = string.Concat(name.Select(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_' or '.' or '+' ? letter : '_'));
        return kept.Length == 0 ? "_" : Cut(kept.Replace("..", "__", StringComparison.Ordinal), FilePartLength);
    }

    public static string Sheet(string name)
    {
        var kept = Cut(string.Concat(Line(name).Select(letter => @"\/?*[]:'".Contains(letter) ? ' ' : letter)).Trim(), SheetLength).Trim();

        // Excel keeps the name History for itself.
        return kept.Length == 0 || kept.Equals("History", StringComparison.OrdinalIgnoreCase) ? kept + "_" : kept;
    }

    /// <summary>One line that XML can hold and that fits in a cell: control characters become spaces.</summary>
    public static string Line(string text)
    {
        var line = new StringBuilder(text.Length);
        foreach (var rune in text.EnumerateRunes())
        {
            line.Append(Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? new Rune(' ') : rune);
        }

        return Cut(line.ToString(), 32_000);
    }

    /// <summary>The start of the text, never ending in half a surrogate pair.</summary>
    public static string Cut(string text, int length) =>
        text.Length <= length ? text : text[..(char.IsHighSurrogate(text[length - 1]) ? length - 1 : length)];
}
