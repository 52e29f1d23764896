using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Parsing;

/// <summary>Reads one cell as a number, under a given decimal mark.</summary>
internal static class NumberText
{
    /// <summary>Letters that mark a figure as provisional, revised or estimated, and Eurostat's other flags.</summary>
    private const string Flags = "( ?[pre]| [bdeprsu]{1,3})?$";

    /// <summary>Most numbers have only these, and need no pattern.</summary>
    private static readonly SearchValues<char> PlainCharacters = SearchValues.Create("-.0123456789");

    /// <summary>Whether it is a number under either mark.</summary>
    public static bool IsNumber(Cell cell) => cell.IsTyped || Read(cell) is not null;

    /// <summary>Blank, suppressed or not yet published. A dash may mean nil, but only a total can prove that.</summary>
    public static bool IsMissing(Cell cell) => cell.IsBlank || (!cell.IsTyped && Missing.IsMatch(Labels.Key(cell.Text)));

    /// <summary>Whether it is a spreadsheet's error value, such as #REF! or #N/A, which is read as missing.</summary>
    public static bool IsError(Cell cell) => cell.Text.StartsWith('#') && IsMissing(cell);

    public static int? Integer(Cell cell) => Read(cell) is > -1e9 and < 1e9 and var value && double.IsInteger(value) ? (int)value : null;

    /// <summary>The number under a decimal point or, failing that, a comma. That is enough to recognise a table, not to read it.</summary>
    public static double? Read(Cell cell) => Read(cell, DecimalMark.Point) ?? Read(cell, DecimalMark.Comma);

    public static double? Read(Cell cell, DecimalMark mark)
    {
        var isPlain = !cell.Text.AsSpan().ContainsAnyExcept(PlainCharacters);
        return cell.Text switch
        {
            _ when cell.IsTyped => Parse(cell.Text),
            not [(>= '0' and <= '9') or '-' or '+' or '.' or ',', ..] => null,
            _ when isPlain && (mark == DecimalMark.Point || !cell.Text.Contains('.', StringComparison.Ordinal)) => Parse(cell.Text),

            // Beside a decimal comma, a point can only mark thousands.
            not [.., '.', _, _, _] when isPlain => null,
            _ => Formatted(cell.Text, mark),
        };
    }

    /// <summary>A number that may have marks between its thousands, an exponent or a footnote.</summary>
    private static double? Formatted(string text, DecimalMark mark)
    {
        var match = (mark == DecimalMark.Point ? WithPoint : WithComma).Match(Labels.Key(text));
        var whole = string.Concat(match.Groups["whole"].Value.Where(char.IsAsciiDigit));

        // Thousands are never marked before an exponent.
        var isSound = match.Success && !(match.Groups["power"].Success && whole.Length < match.Groups["whole"].Length);
        return isSound ? Parse($"{match.Groups["sign"]}{whole}.{match.Groups["part"]}{match.Groups["power"]}") : null;
    }

    /// <summary>Adding zero turns -0 into 0.</summary>
    private static double? Parse(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value + 0.0
            : null;

    /// <summary>
    /// Digits are grouped in threes, or in twos before the last three as in India. A flag may follow.
    /// </summary>
    private static Regex WithPoint { get; } = Pattern.Of(
        @"^(?<sign>[-+]?)(?<whole>[0-9]*|[1-9][0-9]{0,2}([, '’][0-9]{3})+|[1-9][0-9]?(,[0-9]{2})+,[0-9]{3})"
        + @"(\.(?<part>[0-9]*))?(?<power>e[-+]?[0-9]+)?" + Flags);

    private static Regex WithComma { get; } = Pattern.Of(
        @"^(?<sign>[-+]?)(?<whole>[0-9]*|[1-9][0-9]{0,2}([. '’][0-9]{3})+)"
        + @"(,(?<part>[0-9]+))?(?<power>e[-+]?[0-9]+)?" + Flags);

    private static Regex Missing { get; } = Pattern.Of(
        @"^(|[-:.…?]{1,3}|: ?[a-z]{1,3}|[xzc]|#[a-z/0]+[!?]|#nv|k\. ?a\.|n\.?d\.?"
        + @"|#?n[./]?a\.?|nan|null|none|missing|suppressed|not available|\[(low|n/?a)\]|(<=?|≤) ?[0-9]+)$");
}
