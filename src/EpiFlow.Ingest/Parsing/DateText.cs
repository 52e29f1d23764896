using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Parsing;

/// <summary>What a date means with the day first and with the month first. One is null where that reading is impossible.</summary>
internal sealed record DateReading(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    /// <summary>The date, where both orders give the same.</summary>
    public DateOnly? Certain => DayFirst == MonthFirst ? DayFirst : null;

    public DateOnly? In(DateOrder order) => order == DateOrder.DayFirst ? DayFirst : MonthFirst;
}

/// <summary>Reads one cell as a date. A time of day is ignored, so that no time zone can move the day.</summary>
internal static class DateText
{
    private const int MinLength = 6;
    private const int MaxLength = 70;

    /// <summary>A year of two digits is in the last century from this one on.</summary>
    private const int CenturyPivot = 70;

    private static readonly DateOnly ExcelDayZero = new(1899, 12, 30);

    /// <summary>How each month's name begins in English, German, French, Spanish, Italian and Dutch.</summary>
    private static readonly string[][] Months =
    [
        ["jan", "jän", "ene", "gen"], ["feb", "fév", "fev"], ["mar", "mär", "mrz", "maa", "mrt"], ["apr", "avr", "abr"],
        ["may", "mai", "mag", "mei"], ["jun", "juin", "giu"], ["jul", "juil", "lug"], ["aug", "aoû", "aou", "ago"],
        ["sep", "set"], ["oct", "okt", "ott"], ["nov"], ["dec", "dez", "déc", "dic"],
    ];

    /// <summary>A date that is written as one, not as a bare number.</summary>
    public static DateReading? Written(Cell cell)
    {
        if (cell.IsTyped || cell.Text.Length is < MinLength or > MaxLength || !cell.Text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var match = Parts.Match(Labels.Key(cell.Text));
        if (!match.Success)
        {
            return null;
        }

        var a = match.Groups["a"].Value;
        var b = match.Groups["b"].Value;
        var c = match.Groups["c"].Value;
        var reading = (char.IsLetter(a[0]), char.IsLetter(b[0])) switch
        {
            (true, _) => Certain(Date(c, a, b)),
            _ when a.Length == 4 => Certain(Date(a, b, c)),
            (_, true) => Certain(Date(c, b, a)),
            _ => new DateReading(Date(c, b, a), Date(c, a, b)),
        };
        return (reading.DayFirst ?? reading.MonthFirst) is null ? null : reading;
    }

    /// <summary>A date written in any way, including 20200306 and the serial number by which Excel counts days from 1900.</summary>
    public static DateReading? Any(Cell cell) =>
        Written(cell) ?? (NumberText.Read(cell) is { } number ? Serial(number) ?? Compact(cell.Text) : null);

    /// <summary>Whether it is a date such as 20200306, in years that make it unlikely to be a count.</summary>
    public static bool IsCompact(Cell cell) => Compact(cell.Text) is { Certain.Year: >= 1900 and <= 2100 };

    /// <summary>Whether it could be one of Excel's serial numbers, from 1954 to 2119.</summary>
    public static bool IsSerial(double? number) => number is >= 20_000 and < 80_000;

    public static bool IsYear(int? number) => number is >= 1500 and <= 2500;

    /// <summary>The month of that name or number, or 0.</summary>
    public static int Month(string text) => char.IsAsciiDigit(text[0])
        ? int.Parse(text, CultureInfo.InvariantCulture)
        : Array.FindIndex(Months, names => names.Any(name => text.StartsWith(name, StringComparison.Ordinal))) + 1;

    public static DateReading Certain(DateOnly? date) => new(date, date);

    private static DateReading? Serial(double number) => IsSerial(number) ? Certain(ExcelDayZero.AddDays((int)number)) : null;

    private static DateReading? Compact(string text) =>
        text.Length == 8 && text.All(char.IsAsciiDigit) && Date(text[..4], text[4..6], text[6..]) is { } date ? Certain(date) : null;

    private static DateOnly? Date(string yearText, string monthText, string dayText)
    {
        if (yearText.Length is not (2 or 4) || !int.TryParse(dayText, CultureInfo.InvariantCulture, out var day))
        {
            return null;
        }

        var year = int.Parse(yearText, CultureInfo.InvariantCulture);
        var month = Month(monthText);
        year += yearText.Length == 4 ? 0 : year < CenturyPivot ? 2000 : 1900;
        return IsYear(year) && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    /// <summary>
    /// Three parts, perhaps after the X that R puts before a heading, "Week 1 ending", a weekday or the start of a range,
    /// and before a time or a footnote.
    /// </summary>
    private static Regex Parts { get; } = Pattern.Of(
        @"^(x(?=[0-9]))?(week ?[0-9]{1,2}[ ,:(-]+)?((week )?(end(ing|ed)|beginning|commencing|starting|of):? |w/?[ecb]:? )?"
        + @"([0-9][0-9a-z/. -]{0,18} (to|-) )?"
        + @"(((mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim)[a-z]*|mardi|[a-z]+tag|mittwoch|mo|di|mi|do|fr|sa|so)\.?,? )?"
        + @"(?<a>[0-9]{1,2}|[0-9]{4}|\p{L}{3,10})(st|nd|rd|th|er)?(\. |[-/. ]|(?<=[0-9])(?=[a-z]{3}))(of |de )?"
        + @"(?<b>[0-9]{1,2}|\p{L}{3,10}?)(st|nd|rd|th)?(\.?,? (de )?|\.-|[-/.,]|(?<=[a-z]))(?<c>[0-9]{1,4})"
        + @"\)?((,? |t)[0-9]{1,2}:[0-9]{2}.*| [0-9]| ?[pz.])?$");
}
