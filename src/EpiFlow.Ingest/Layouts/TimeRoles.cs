using System.Globalization;
using System.Text.RegularExpressions;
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

internal static class TimeRoles
{
    private static readonly (TimeRole Role, Regex Heading)[] Headings =
    [
        (TimeRole.End, Whole(@"((week|period|wk)[ .-]?end(ing|ed|s)?( ?date| on)?|end(ing)? ?(of )?(week|date|period)|w/e|end|to)")),
        (TimeRole.Start,
            Whole(@"((week|period|wk)[ .-]?(begin(ning|s)?|start(ing|s)?|commencing|of)( ?date)?|start ?(of )?(week|date)|w/[cb]|start)")),
        (TimeRole.Date, Whole("((specimen|death|onset|report(ing)?|registration|occurrence) ?)?(dates?|datum|fecha)( of [a-z]+)?")),
        (TimeRole.Week,
            Whole(@"((iso|mmwr|epi|year|calendar|registration)[ -]?)?(weeks?|wk)([ .-]?(number|no|num|of death))?|[a-z]*woche|kw|semaine")),
        (TimeRole.Day, Whole("days?( number)?|t|time|period")),
        (TimeRole.Year, Whole("((iso|mmwr|epi|calendar)[ -]?)?years?|[a-z]*jahr|année")),
    ];

    private static readonly Regex WeekNumber = Labels.Pattern(
        @"^((?<year>(19|20)[0-9]{2})[ /-]?)?((week|wk|w|kw)[ -]?)?(?<week>[0-9]{1,2})([.,]0+)?( [0-9]| ?p)?$");

    public static TimeRole Of(Cell heading, ColumnNames named)
    {
        if (heading.IsTyped || heading.Text.Length is 0 or > 80)
        {
            return TimeRole.None;
        }

        var key = Labels.Key(heading.Text);
        var role = Headings.Where(entry => entry.Heading.IsMatch(key)).Select(entry => entry.Role).DefaultIfEmpty(TimeRole.None).First();
        return Is(named.Date) ? (role <= TimeRole.Start ? role : TimeRole.Date)
            : Is(named.Week) ? TimeRole.Week
            : Is(named.Day) ? TimeRole.Day
            : Is(named.Year) ? TimeRole.Year
            : named.Value.Any(Is) ? TimeRole.None
            : role;

        bool Is(string? name) => name is not null && Labels.Key(name) == key;
    }

    /// <summary>Whether a cell could stand under a heading of this role. Under no heading, only a written date can.</summary>
    public static bool Fits(this TimeRole role, Cell cell) => role switch
    {
        TimeRole.None => DateText.Written(cell) is not null,
        TimeRole.Year => NumberText.Integer(cell) is >= 1500 and <= 2500,
        TimeRole.Week => Week(cell) is not null || DateText.Any(cell) is not null,
        TimeRole.Day => NumberText.IsNumber(cell) || DateText.Written(cell) is not null,
        _ => DateText.Any(cell) is not null,
    };

    /// <summary>A week's number, with its year where written as 2020-W53.</summary>
    public static (int? Year, int Week)? Week(Cell cell) =>
        cell.Text.Length <= 20 && WeekNumber.Match(Labels.Key(cell.Text)) is { Success: true } match
            ? (match.Groups["year"].Success ? Number(match.Groups["year"].Value) : null, Number(match.Groups["week"].Value))
            : null;

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static Regex Whole(string pattern) => Labels.Pattern($"^({pattern}){Vocabulary.Tail}");
}
