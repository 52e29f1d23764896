using System.CommandLine;
using EpiFlow.Cli.Hosting;
using EpiFlow.Ingest.Readers;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Cli.Commands;

/// <summary>Reads one file as a pipeline would. Each option is a setting of a source, and goes through the same checks.</summary>
internal sealed class ReadCommand : DocumentedCommand
{
    private readonly Argument<string> _kind = new("KIND")
    {
        Description = "deaths, care-homes, cases, counts, mobility, population or contacts.",
    };

    private readonly Argument<string> _file = new("FILE") { Description = "A workbook (.xlsx, .xls, .ods) or delimited text." };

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
        new("--ignore-totals") { Description = "Does not check the counts against the file's own totals." },
    ];

    private readonly Option<string[]> _columns =
        Repeated("--column", "ROLE=HEADING", "The column of the date, year, week, day, age, cohort or value. May be repeated.");

    private readonly Option<string[]> _filters = Repeated("--filter", "HEADING=VALUE", "Keeps only these rows. May be repeated.");
    private readonly Option<string[]> _sum = Repeated("--sum", "HEADING", "Adds up over this column's values. May be repeated.");
    private readonly Option<string> _ages = Valued("--ages", "0,5,...", "The first age of each row of a contact matrix without labels.");

    private readonly Option<string[]> _missing =
        Repeated("--missing", "TEXT", "A text that marks a missing value, as in --missing=-1. May be repeated.");

    private readonly Option<bool> _explain = new("--explain")
    {
        Description = "Also says, on standard error, what was found and what was assumed.",
    };

    public ReadCommand(Session session)
        : base(
            "read",
            "Prints a source file as a tidy CSV table.",
            "epiflow read deaths input/demo/deaths.xlsx",
            "epiflow read mobility input/demo/mobility.csv --region ZZ")
    {
        Add(_kind);
        Add(_file);
        AddOptions([.. _values, _columns, _filters, _sum, _missing, _ages, .. _flags, _explain]);
        SetAction(parsed =>
        {
            var source = SourceSettings.Read("", AsSource(parsed));
            var table = SourceReader.Read(source.File, source.Kind, source.Options, session.Cancellation);
            table.Warnings.ToList().ForEach(session.Warn);
            TidyCsv.Write(table, session.Output);
            if (parsed.GetValue(_explain))
            {
                session.Output.Flush();
                table.Explanation.ToList().ForEach(session.Errors.WriteLine);
            }
        });
    }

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

    private Setting AsSource(ParseResult parsed) => new(SettingKind.Map, "", "")
    {
        Children =
        [
            ("kind", Setting.Of(_kind.Name, parsed.GetRequiredValue(_kind))),
            ("file", Setting.Of(_file.Name, parsed.GetRequiredValue(_file))),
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
}
