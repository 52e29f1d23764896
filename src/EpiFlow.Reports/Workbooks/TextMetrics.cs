namespace EpiFlow.Reports.Workbooks;

/// <summary>
/// Generous estimates of text's size in Arial, in pixels at 96 to the inch. Measuring with fonts would be slow, and would give
/// each machine a different workbook.
/// </summary>
internal static class TextMetrics
{
    public const string Font = "Arial";
    public const double BodyPoints = 10;
    public const double DigitPixels = 7;

    public static double Width(string text, double points = BodyPoints, bool bold = false)
    {
        var ems = 0.0;
        foreach (var letter in text)
        {
            ems += letter switch
            {
                ' ' or 'i' or 'j' or 'l' or 'f' or 't' or 'I' or '.' or ',' or ':' or ';' or '\'' or '[' or ']' or '/' => 0.28,
                'r' or '(' or ')' or '-' => 0.34,
                'm' or 'M' or 'W' or '%' or '@' => 0.9,
                'w' or (>= 'A' and <= 'Z') => 0.73,
                >= '\u2E80' => 1,
                _ => 0.56,
            };
        }

        return ems * points * 96 / 72 * (bold ? 1.12 : 1.04);
    }

    public static double LineHeight(double points = BodyPoints) => Math.Ceiling(points * 1.75);

    /// <summary>Breaks text between words. A word wider than a line keeps a line to itself.</summary>
    public static List<string> Wrap(string text, double width, double points = BodyPoints, bool bold = false)
    {
        var lines = new List<string>();
        var used = 0.0;
        foreach (var word in text.Split(' '))
        {
            var needed = Width(" " + word, points, bold);
            if (lines.Count > 0 && used + needed <= width)
            {
                lines[^1] += " " + word;
                used += needed;
            }
            else
            {
                lines.Add(word);
                used = Width(word, points, bold);
            }
        }

        return lines;
    }

    /// <summary>The height of text wrapped in a cell, where Excel also breaks a word that is too wide.</summary>
    public static double Height(string text, double width, double points = BodyPoints, bool bold = false) =>
        LineHeight(points) * Wrap(text, width, points, bold).Sum(line => Math.Max(1, Math.Ceiling(Width(line, points, bold) / width)));
}
