using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.Values;

/// <summary>What a date means with the day first and with the month first. One is null where that reading is impossible.</summary>
internal readonly record struct DateReading(DateOnly? DayFirst, DateOnly? MonthFirst)
{
    public DateOnly? In(DateOrder order) => order == DateOrder.DayFirst ? DayFirst : MonthFirst;
}

/// <summary>Reads one cell as a date. A time of day is ignored, so that no time zone can move the day.</summary>
internal static partial class DateText
{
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
        if (cell.IsTyped || cell.Text.Length is < 6 or > 70 || !cell.Text.AsSpan().ContainsAnyInRange('0', '9'))
        {
            return null;
        }

        var match = Parts.Match(Labels.Key(cell.Text));
        if (!match.Success)
        {
            return null;
        }

        var (a, b, c) = (match.Groups["a"].Value, match.Groups["b"].Value, match.Groups["c"].Value);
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
    public static DateReading? Any(Cell cell) => Written(cell) ?? NumberText.Read(cell, DecimalMark.Point) switch
    {
        >= 20_000 and < 80_000 and var serial => Certain(new DateOnly(1899, 12, 30).AddDays((int)serial)),
        _ when cell.Text is { Length: 8 } digits && digits.All(char.IsAsciiDigit)
            && Date(digits[..4], digits[4..6], digits[6..]) is { } date =>
            Certain(date),
        null when NumberText.Read(cell, DecimalMark.Comma) is >= 20_000 and < 80_000 and var serial =>
            Certain(new DateOnly(1899, 12, 30).AddDays((int)serial)),
        _ => null,
    };

    /// <summary>The month of that name or number, or 0.</summary>
    public static int Month(string text) => char.IsAsciiDigit(text[0])
        ? int.Parse(text, CultureInfo.InvariantCulture)
        : Array.FindIndex(Months, names => names.Any(name => text.StartsWith(name, StringComparison.Ordinal))) + 1;

    private static DateReading Certain(DateOnly? date) => new(date, date);

    private static DateOnly? Date(string yearText, string monthText, string dayText)
    {
        if (yearText.Length is not (2 or 4) || !int.TryParse(dayText, CultureInfo.InvariantCulture, out var day))
        {
            return null;
        }

        var (year, month) = (int.Parse(yearText, CultureInfo.InvariantCulture), Month(monthText));
        year += yearText.Length == 4 ? 0 : year < 70 ? 2000 : 1900;
        return year is >= 1500 and <= 2500 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day)
            : null;
    }

    /// <summary>Three parts, perhaps after "Week 1 ending", a weekday or the start of a range, and before a time or a footnote.</summary>
    [GeneratedRegex(
        @"^(week ?[0-9]{1,2}[ ,:(-]+)?((week )?(end(ing|ed)|beginning|commencing|starting|of):? |w/?[ecb]:? )?"
        + @"([0-9][0-9a-z/. -]{0,18} (to|-) )?"
        + @"(((mon|tue|wed|thu|fri|sat|sun|lun|mer|jeu|ven|sam|dim)[a-z]*|mardi|[a-z]+tag|mittwoch|mo|di|mi|do|fr|sa|so)\.?,? )?"
        + @"(?<a>[0-9]{1,2}|[0-9]{4}|\p{L}{3,10})(st|nd|rd|th|er)?(\. |[-/. ]|(?<=[0-9])(?=[a-z]{3}))(of |de )?"
        + @"(?<b>[0-9]{1,2}|\p{L}{3,10}?)(st|nd|rd|th)?(\.?,? (de )?|\.-|[-/.,]|(?<=[a-z]))(?<c>[0-9]{1,4})"
        + @"\)?((,? |t)[0-9]{1,2}:[0-9]{2}.*| [0-9]| ?[pz.])?$",
        RegexOptions.ExplicitCapture)]
    private static partial Regex Parts { get; }
}
