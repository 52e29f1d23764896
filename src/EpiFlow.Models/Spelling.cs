namespace EpiFlow.Models;

/// <summary>Suggests what a mistyped name was meant to be.</summary>
internal static class Spelling
{
    private const int MaxListed = 12;

    /// <summary>A sentence naming the nearest valid name or, where none is near, the valid names.</summary>
    public static string Suggest(string given, IEnumerable<string> valid)
    {
        var names = valid.Distinct().ToList();
        if (names.Count == 0)
        {
            return "None is defined.";
        }

        var nearest = names.MinBy(name => Distance(given, name))!;
        if (Distance(given, nearest) <= (Math.Max(given.Length, nearest.Length) is var length and > 1 ? Math.Max(1, length / 3) : 0))
        {
            return $"Did you mean '{nearest}'?";
        }

        var listed = names.Count <= MaxListed ? names : names.OrderBy(name => Distance(given, name)).Take(MaxListed).Append("...");
        return $"Choose from: {string.Join(", ", listed)}.";
    }

    /// <summary>The edit distance, ignoring case, with a swap of neighbours as one edit.</summary>
    private static int Distance(string first, string second)
    {
        var a = first.ToUpperInvariant();
        var b = second.ToUpperInvariant();
        var edits = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                var replace = edits[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(replace, Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[a.Length, b.Length];
    }
}
