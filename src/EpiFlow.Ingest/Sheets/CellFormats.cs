using System.Text.RegularExpressions;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Sheets;

/// <summary>What a workbook's format makes of a stored number.</summary>
internal enum NumberFormat
{
    Plain,
    Date,
    Percent,
}

/// <summary>Classifies Excel's number formats (ECMA-376 part 1, 18.8.30 and 18.8.31).</summary>
internal static class CellFormats
{
    private const int MaxCodeLength = 255;

    /// <summary>A format that Excel knows by its number alone. Those from 27 up are the East Asian and Thai dates.</summary>
    public static NumberFormat BuiltIn(int id) => id switch
    {
        9 or 10 => NumberFormat.Percent,
        (>= 14 and <= 17) or 22 or (>= 27 and <= 31) or 36 or (>= 50 and <= 54) or 57 or 58 or (>= 71 and <= 74) or 77 or 81 =>
            NumberFormat.Date,
        _ => NumberFormat.Plain,
    };

    public static NumberFormat Of(string? code)
    {
        if (code is null or "General" or { Length: > MaxCodeLength })
        {
            return NumberFormat.Plain;
        }

        var symbols = Literals.Replace(code.ToLowerInvariant(), "");
        return symbols switch
        {
            _ when symbols.Contains('%', StringComparison.Ordinal) => NumberFormat.Percent,
            _ when DateSymbols.IsMatch(symbols) => NumberFormat.Date,
            _ => NumberFormat.Plain,
        };
    }

    /// <summary>Quoted or escaped text, padding, colours and locales. A percent sign among these does not scale the number.</summary>
    private static Regex Literals { get; } = Pattern.Of("""("[^"]*"|[\\_*].|\[[^\]]*\]|general|standard)""");

    /// <summary>Beside hours or seconds, "m" means minutes.</summary>
    private static Regex DateSymbols { get; } = Pattern.Of("[dy]|^[^hs]*m[^hs]*$");
}
