using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Sheets;

/// <summary>
/// Finds what separates the fields. CsvHelper's own detection trusts the first lines, which are often a title,
/// and cannot tell a comma between fields from one inside a number.
/// </summary>
internal static class Separators
{
    /// <summary>Commas also turn up in numbers and notes, so a rarer mark wins if it is on this share of as many lines.</summary>
    private const double Share = 0.5;

    public static char Detect(string sample)
    {
        if (sample.TrimStart('\uFEFF', '"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', (',' or ';' or '|' or '\t') and var declared, ..])
        {
            return declared;
        }

        var lines = Padding.Replace(Quoted.Replace(sample, "q"), "").Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        var rows = lines.Where(line => line.Any(char.IsAsciiDigit)).Select(line => line.Trim(' ')).ToList();
        int Lines(char mark) => rows.Count(line => line.Contains(mark, StringComparison.Ordinal));

        var rare = ";\t|".MaxBy(Lines);
        if (Lines(rare) > 0 && Lines(rare) >= Share * Lines(','))
        {
            return rare;
        }

        return rows.Count(line => SpacedNumbers.IsMatch(line)) > Share * rows.Count || Lines(',') < Share * Share * Lines(' ') ? ' ' : ',';
    }

    private static Regex Quoted { get; } = Pattern.Of("""(?<=^|[,;|\t\r\n] ?)"[^"]*(""[^"]*)*"(?!")""");

    /// <summary>A tab beside another separator only pads it.</summary>
    private static Regex Padding { get; } = Pattern.Of(@"(?<=[,;|] ?)\t|\t(?= ?[,;|])");

    private static Regex SpacedNumbers { get; } = Pattern.Of(@"^\d+(,\d+)?( +\d+(,\d+)?)+$");
}
