using System.Text.Json;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <param name="Name">What the rest of the pipeline file calls it.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="File">A file in the input folder, or a pattern or folder that stands for several releases.</param>
/// <param name="Options">What decides where the file leaves something open.</param>
internal sealed record SourceSettings(string Name, SourceKind Kind, string File, ReadOptions Options)
{
    public const int MaxPeriodDays = 366;

    /// <summary>The kinds that hold counts by period, and so can be observed.</summary>
    public static SourceKind[] Series { get; } = [SourceKind.Deaths, SourceKind.CareHomes, SourceKind.Cases, SourceKind.Counts];

    public string? Publisher { get; init; }

    public string? Licence { get; init; }

    /// <summary>Null for a source that is never late.</summary>
    public DueSettings? Due { get; init; }

    /// <summary>Null for a source whose files are put in place by hand.</summary>
    public DownloadSettings? Download { get; init; }

    /// <summary>Null for a source of any other kind.</summary>
    public CovariateSettings? Covariates { get; init; }

    /// <summary>What the message about a missing file tells the user to type.</summary>
    public string FetchCommand { get; init; } = "epiflow fetch";

    /// <summary>Whether it gives each region's data apart.</summary>
    public bool IsByRegion => Kind.HasRegions() && Options.IsByRegion;

    public static string Word(SourceKind kind) => JsonNamingPolicy.KebabCaseLower.ConvertName(kind.ToString());

    public static SourceSettings Read(string name, Setting source)
    {
        source.Only(
        [
            "kind", "file", "publisher", "licence", "due", "basis", "region", "sheet", "table", "all_causes", "columns", "filters", "sum",
            "date_order", "decimal_mark", "dates_mark", "week_ends", "year", "day_zero", "period", "cumulative", "allow_gaps",
            "ignore_totals", "ages", "by_region", "cause", "week_system", "missing", "absent_is_zero",
            .. DownloadSettings.Keys, .. CovariateSettings.Keys,
        ]);
        var kind = source["kind"].Choice<SourceKind>();
        return new SourceSettings(name, kind, source["file"].PathText(), ReadOptions(source))
        {
            Publisher = source["publisher"].TextOrNull(),
            Licence = source["licence"].TextOrNull(),
            Covariates = CovariateSettings.Read(source, kind),
            Due = DueSettings.Read(source["due"], kind),
            Download = DownloadSettings.Read(source, kind),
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
        var columns = source["columns"].Only("date", "year", "week", "day", "age", "cohort", "value", "place", "name", "as_of");
        return new ReadOptions
        {
            Basis = source["basis"].IfGiven()?.Choice<Basis>(),
            Region = source["region"].TextOrNull(),
            ByRegion = source["by_region"].Flag(),
            Sheet = source["sheet"].TextOrNull(),
            Table = source["table"].TextOrNull(),
            AllCauses = source["all_causes"].Flag(),
            Cause = source["cause"].TextOrNull(),
            Columns = new ColumnNames
            {
                Date = columns["date"].TextOrNull(),
                Year = columns["year"].TextOrNull(),
                Week = columns["week"].TextOrNull(),
                Day = columns["day"].TextOrNull(),
                Age = columns["age"].TextOrNull(),
                Cohort = columns["cohort"].TextOrNull(),
                Value = columns["value"].Texts(),
                Place = columns["place"].TextOrNull(),
                Name = columns["name"].TextOrNull(),
                AsOf = columns["as_of"].TextOrNull(),
            },
            Filters = source["filters"].Entries.ToDictionary(filter => filter.Name, filter => filter.Value.Text()),
            Sum = source["sum"].Texts(),
            DateOrder = source["date_order"].IfGiven()?.Choice<DateOrder>(),
            DecimalMark = source["decimal_mark"].IfGiven()?.Choice<DecimalMark>(),
            DatesMark = source["dates_mark"].IfGiven()?.Choice<DateMark>(),
            WeekEnds = source["week_ends"].IfGiven()?.Choice<DayOfWeek>(),
            WeekSystem = source["week_system"].IfGiven()?.Choice<WeekSystem>(),
            Year = source["year"].IfGiven()?.Integer(min: WindowSettings.FirstYear, max: WindowSettings.LastYear),
            DayZero = source["day_zero"].IfGiven()?.Date(),
            Period = source["period"].IfGiven()?.Integer(min: 1, max: MaxPeriodDays),
            Cumulative = source["cumulative"].IfGiven()?.Flag(),
            AllowGaps = source["allow_gaps"].Flag(),
            AbsentIsZero = source["absent_is_zero"].Flag(),
            Missing = source["missing"].Texts(),
            IgnoreTotals = source["ignore_totals"].Flag(),
            Ages = [.. source["ages"].Items.Select(age => age.Integer())],
        };
    }
}
