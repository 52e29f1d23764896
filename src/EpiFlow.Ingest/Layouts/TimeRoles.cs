using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Ingest.Parsing;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.Layouts;

/// <summary>What a heading says about time, in the order in which such fields are preferred.</summary>
internal enum TimeRole
{
    End,
    Date,
    Start,
    Week,
    Day,
    Year,
    None,
}

/// <summary>Recognises the headings of time, and the cells that can stand under each.</summary>
internal static class TimeRoles
{
    /// <summary>The other words of time that may stand, in any order, round the word for one end of a period.</summary>
    private const string Filler = "([ .()-]|date|datum|week|wk|period|wochen?|semaine|of|the|on|de|la|[a-z]{3,6}day)*";

    /// <summary>The words that may come before "week" or "year" to say how they are numbered.</summary>
    private const string System = "((iso|mmwr|cdc|epi|epidemiological|calendar)[ .-]?)";

    private const int MaxHeadingLength = 80;
    private const int MaxWeekLength = 20;

    public static TimeRole Of(Cell heading, ColumnNames named)
    {
        if (heading.IsTyped || heading.Text.Length is 0 or > MaxHeadingLength)
        {
            return TimeRole.None;
        }

        var key = Labels.Key(heading.Text);
        var role = Recognise(key);
        return role switch
        {
            TimeRole.End or TimeRole.Start when Is(named.Date) => role,
            _ when Is(named.Date) => TimeRole.Date,
            _ when Is(named.Week) => TimeRole.Week,
            _ when Is(named.Day) => TimeRole.Day,
            _ when Is(named.Year) => TimeRole.Year,
            _ when named.Value.Any(Is) => TimeRole.None,
            _ => role,
        };

        bool Is(string? name) => name is not null && Labels.Key(name) == key;
    }

    /// <summary>Whether a cell could stand under a heading of this role. Under no heading, only a written date can.</summary>
    public static bool Fits(this TimeRole role, Cell cell) => role switch
    {
        TimeRole.None => DateText.Written(cell) is not null,
        TimeRole.Year => Year(cell) is not null,
        TimeRole.Week => Week(cell) is not null || DateText.Any(cell) is not null,
        TimeRole.Day => NumberText.IsNumber(cell) || DateText.Written(cell) is not null,
        _ => DateText.Any(cell) is not null,
    };

    /// <summary>A week's number, with its year where written as 2020-W53.</summary>
    public static (int? Year, int Week)? Week(Cell cell) =>
        cell.Text.Length <= MaxWeekLength && WeekNumber.Match(Labels.Key(cell.Text)) is { Success: true } match
            ? (match.Groups["year"].Success ? Number(match.Groups["year"].Value) : null, Number(match.Groups["week"].Value))
            : null;

    /// <summary>Whether it says that it is a week, as "Week 14" and 2020-W14 do, and so needs no heading.</summary>
    public static bool NamesWeek(Cell cell) => !cell.IsTyped && cell.Text.Length <= MaxWeekLength
        && WeekNumber.Match(Labels.Key(cell.Text)).Groups["word"] is { Success: true, Value: not "s" };

    /// <summary>Whether it names both a week and its year, as 2020-W14 does.</summary>
    public static bool NamesWeekOfYear(Cell cell) => NamesWeek(cell) && Week(cell)?.Year is not null;

    /// <summary>Whether it names a season that spans a New Year, as 2022/23 does.</summary>
    public static bool IsSeason(Cell cell) => cell.Text.Length <= MaxWeekLength
        && Season.Match(cell.Text) is { Success: true } match
        && (Number(match.Groups["first"].Value) + 1) % 100 == Number(match.Groups["second"].Value);

    /// <summary>A year, or the first year of a season.</summary>
    public static int? Year(Cell cell) =>
        IsSeason(cell) ? Number(cell.Text[..4]) : NumberText.Integer(cell) is var year && DateText.IsYear(year) ? year : null;

    private static TimeRole Recognise(string key) => key switch
    {
        _ when EndHeading.IsMatch(key) => TimeRole.End,
        _ when StartHeading.IsMatch(key) => TimeRole.Start,
        _ when DateHeading.IsMatch(key) => TimeRole.Date,
        _ when WeekHeading.IsMatch(key) => TimeRole.Week,
        _ when DayHeading.IsMatch(key) => TimeRole.Day,
        _ when YearHeading.IsMatch(key) => TimeRole.Year,
        _ => TimeRole.None,
    };

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static Regex EndHeading { get; } =
        Pattern.Of($"^({Filler}(end(ing|ed|s|e)?|last day|fin){Filler}|w/e|to|bis|au)" + Vocabulary.Tail);

    private static Regex StartHeading { get; } = Pattern.Of(
        $"^({Filler}(begin(ning|s|n)?|start(ing|s)?|commencing|first day|anfang|début){Filler}"
        + "|w/[cb]|week of|semaine du|from|von|du)" + Vocabulary.Tail);

    private static Regex DateHeading { get; } =
        Pattern.Of("^((specimen|death|onset|report(ing)?|registration|occurrence) ?)?(dates?|datum|fecha)( of [a-z]+)?" + Vocabulary.Tail);

    private static Regex WeekHeading { get; } = Pattern.Of(
        $"^({System}?(year[ -]?|registration )?(weeks?|wk)([ .-]?(number|no|num|of death))?"
        + "|[a-z]*woche|kw|semaine|semana|settimana|vecka|veckonummer|uge|uke)" + Vocabulary.Tail);

    private static Regex DayHeading { get; } = Pattern.Of("^(days?( number)?|t|time|period)" + Vocabulary.Tail);

    private static Regex YearHeading { get; } =
        Pattern.Of($"^({System}?years?|[a-z]*jahr|année|año|anno|år|jaar|(flu )?season|saison)" + Vocabulary.Tail);

    private static Regex Season { get; } = Pattern.Of("^(?<first>(19|20)[0-9]{2}) ?[-/] ?(19|20)?(?<second>[0-9]{2})$");

    private static Regex WeekNumber { get; } = Pattern.Of(
        "^((?<year>(19|20)[0-9]{2})[ /-]?)?((?<word>week|wk|w|kw|semaine|s)[ -]?)?(?<week>[0-9]{1,2})"
        + "([.,]0+|(/|-|,? )(?<year>(19|20)[0-9]{2}))?( [0-9]| ?p)?$");
}
