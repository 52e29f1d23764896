using System.CommandLine;
using EpiFlow.Pipelines.Configuration.Yaml;
using static EpiFlow.Cli.Commands.DocumentedCommand;

namespace EpiFlow.Cli.Commands;

/// <summary>The settings of a source as options. Their values go through the same checks as those in a pipeline file.</summary>
internal sealed class SourceOptions
{
    private readonly Option<string>[] _values =
    [
        Valued("--basis", "occurrences|registrations", "Which deaths, where the file has both. Default: occurrences."),
        Valued("--region", "NAME", "A place, as the file names or codes it."),
        Valued("--sheet", "NAME", "The worksheet."),
        Valued("--table", "WORDS", "Words from the table's title, or its number among those that an error lists."),
        Valued("--cause", "TEXT", "Words from the label of the cause of death wanted, such as influenza."),
        Valued("--date-order", "day-first|month-first", "How to read a date such as 03/04/2020."),
        Valued("--decimal-mark", "point|comma", "How to read a number such as 1,234."),
        Valued("--dates-mark", "end|start", "Which day of its period a date marks."),
        Valued("--week-ends", "DAY", "The last day of a week, such as friday."),
        Valued("--week-system", "iso|mmwr|ons", "How the weeks are numbered. Default: as their heading says, or else iso."),
        Valued("--year", "N", "The year of week numbers that have none; of the earliest, if they pass a New Year."),
        Valued("--day-zero", "DATE", "The date of day 0, in a file that numbers its days."),
        Valued("--period", "DAYS", "The days from one count to the next, where the dates do not show it."),
    ];

    private readonly Option<bool>[] _flags =
    [
        new("--all-causes") { Description = "Takes the deaths from all causes." },
        new("--cumulative") { Description = "The counts are running totals. Default: as their labels say." },
        new("--allow-gaps") { Description = "Reads a period that is absent from the middle of the file as missing." },
        new("--absent-is-zero") { Description = "Reads a period, age or summed part that has no row as zero." },
        new("--by-region") { Description = "Reads every region of a file whose places are recognised, such as ONS's rows by region." },
        new("--ignore-totals") { Description = "Does not check the counts against the file's own totals." },
    ];

    private readonly Option<string[]> _columns =
        Repeated("--column", "ROLE=HEADING",
            "The column of the date, year, week, day, age, cohort, value, place, name or as_of. May be repeated.");

    private readonly Option<string[]> _filters = Repeated("--filter", "HEADING=VALUE", "Keeps only these rows. May be repeated.");
    private readonly Option<string[]> _sum = Repeated("--sum", "HEADING", "Adds up over this column's values. May be repeated.");
    private readonly Option<string> _ages = Valued("--ages", "0,5,...", "The first age of each row of a contact matrix without labels.");

    private readonly Option<string[]> _missing =
        Repeated("--missing", "TEXT", "A text that marks a missing value, as in --missing=-1. May be repeated.");

    public Option[] All => [.. _values, _columns, _filters, _sum, _missing, _ages, .. _flags];

    public Setting AsSource(ParseResult parsed, Setting kind, Setting file) => new(SettingKind.Map, "", "")
    {
        Children =
        [
            ("kind", kind),
            ("file", file),
            ("columns", Map(parsed, _columns)),
            ("filters", Map(parsed, _filters)),
            ("sum", List(_sum.Name, parsed.GetValue(_sum) ?? [])),
            ("missing", List(_missing.Name, parsed.GetValue(_missing) ?? [])),
            ("ages", List(_ages.Name, parsed.GetValue(_ages)?.Split(',') ?? [])),
            .. _values.Select(option => (KeyOf(option), Given(parsed, option))),
            .. _flags.Where(flag => parsed.GetResult(flag) is { Implicit: false })
                .Select(flag => (KeyOf(flag), Setting.Of(flag.Name, $"{parsed.GetValue(flag)}"))),
        ],
    };

    private static Setting List(string option, IEnumerable<string> texts) =>
        new(SettingKind.List, option, "") { Children = [.. texts.Select(text => ("", Setting.Of(option, text.Trim())))] };

    /// <summary>A map from repeated <c>NAME=VALUE</c>, in which a name given twice has a list.</summary>
    private static Setting Map(ParseResult parsed, Option<string[]> option)
    {
        var pairs = (parsed.GetValue(option) ?? []).Select(text =>
            text.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
                ? (Name: name, Value: value)
                : throw Setting.Of(option.Name, text).Expected(option.HelpName!));
        var entries = pairs.GroupBy(pair => pair.Name, pair => pair.Value)
            .Select(group => (group.Key, group.Count() == 1 ? Setting.Of(option.Name, group.First()) : List(option.Name, group)));
        return new(SettingKind.Map, option.Name, "") { Children = [.. entries] };
    }

    private static string KeyOf(Option option) => option.Name[2..].Replace('-', '_');
}
