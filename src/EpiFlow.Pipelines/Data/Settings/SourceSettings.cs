using System.Text.Json;
using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Fetching;
using EpiFlow.Pipelines.Settings;

namespace EpiFlow.Pipelines.Data.Settings;

/// <param name="Name">What the rest of the pipeline file calls it.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="File">A file in the input folder, or a pattern or folder that stands for several releases.</param>
/// <param name="Options">What decides where the file leaves something open.</param>
internal sealed record SourceSettings(string Name, SourceKind Kind, string File, ReadOptions Options)
{
    public static SourceKind[] Series { get; } = [SourceKind.Deaths, SourceKind.CareHomes, SourceKind.Cases, SourceKind.Counts];

    public string? Publisher { get; init; }

    public string? Licence { get; init; }

    /// <summary>Null for a source whose files are put in place by hand.</summary>
    public DownloadSettings? Download { get; init; }

    /// <summary>What the message about a missing file tells the user to type.</summary>
    public string FetchCommand { get; init; } = "epiflow fetch";

    public static string Word(SourceKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static SourceSettings Read(string name, Setting source)
    {
        source.Only(
        [
            "kind", "file", "publisher", "licence", "basis", "region", "sheet", "table", "all_causes", "columns", "filters", "sum",
            "date_order", "decimal_mark", "dates_mark", "week_ends", "year", "day_zero", "period", "cumulative", "allow_gaps",
            "ignore_totals", "ages", .. DownloadSettings.Keys,
        ]);
        return new SourceSettings(name, source["kind"].Choice<SourceKind>(), source["file"].PathText(), ReadOptions(source))
        {
            Publisher = source["publisher"].TextOrNull(),
            Licence = source["licence"].TextOrNull(),
            Download = DownloadSettings.Read(source, source["kind"].Choice<SourceKind>()),
        };
    }

    /// <summary>The name of a source of one of some kinds.</summary>
    public static string Reference(Setting name, IReadOnlyList<SourceSettings> sources, params SourceKind[] kinds)
    {
        var given = name.OneOf(sources.Select(source => source.Name), "source");
        var kind = sources.First(source => source.Name == given).Kind;
        return kinds.Contains(kind)
            ? given
            : throw name.Error($"'{given}' is of kind {Word(kind)}, but this needs {string.Join(" or ", kinds.Select(Word))}.");
    }

    private static ReadOptions ReadOptions(Setting source)
    {
        var columns = source["columns"].Only("date", "year", "week", "day", "age", "cohort", "value");
        return new ReadOptions
        {
            Basis = Choice<Basis>(source["basis"]),
            Region = source["region"].TextOrNull(),
            Sheet = source["sheet"].TextOrNull(),
            Table = source["table"].TextOrNull(),
            AllCauses = source["all_causes"].Flag(),
            Columns = new ColumnNames
            {
                Date = columns["date"].TextOrNull(),
                Year = columns["year"].TextOrNull(),
                Week = columns["week"].TextOrNull(),
                Day = columns["day"].TextOrNull(),
                Age = columns["age"].TextOrNull(),
                Cohort = columns["cohort"].TextOrNull(),
                Value = columns["value"].Texts(),
            },
            Filters = source["filters"].Entries.ToDictionary(filter => filter.Name, filter => filter.Value.Text()),
            Sum = source["sum"].Texts(),
            DateOrder = Choice<DateOrder>(source["date_order"]),
            DecimalMark = Choice<DecimalMark>(source["decimal_mark"]),
            DatesMark = Choice<DateMark>(source["dates_mark"]),
            WeekEnds = Choice<DayOfWeek>(source["week_ends"]),
            Year = source["year"].Exists ? source["year"].Integer(least: 1500, most: 2500) : null,
            DayZero = source["day_zero"].Exists ? source["day_zero"].Date() : null,
            Period = source["period"].Exists ? source["period"].Integer(least: 1, most: 366) : null,
            Cumulative = source["cumulative"].Exists ? source["cumulative"].Flag() : null,
            AllowGaps = source["allow_gaps"].Flag(),
            IgnoreTotals = source["ignore_totals"].Flag(),
            Ages = [.. source["ages"].Items.Select(age => age.Integer())],
        };
    }

    private static T? Choice<T>(Setting setting)
        where T : struct, Enum => setting.Exists ? setting.Choice<T>() : null;
}
