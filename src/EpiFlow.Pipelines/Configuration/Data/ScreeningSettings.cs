using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>Whether releases are screened, and the counts that are decided by hand.</summary>
/// <param name="Accept">Counts that are used however they look.</param>
/// <param name="Exclude">Counts that are never used, even with screening off.</param>
internal sealed record ScreeningSettings(bool Enabled, IReadOnlyList<CountChoice> Accept, IReadOnlyList<CountChoice> Exclude)
{
    public static ScreeningSettings Default { get; } = new(Enabled: true, [], []);

    /// <summary>For counts that must be taken as they stand, such as those that forecasts are scored against.</summary>
    public static ScreeningSettings Off { get; } = new(Enabled: false, [], []);

    public static ScreeningSettings Read(Setting screening, IReadOnlyList<SourceSettings> sources)
    {
        if (screening.IsScalar)
        {
            return Default with { Enabled = screening.Flag() };
        }

        screening.Only("enabled", "accept", "exclude");
        return new ScreeningSettings(screening["enabled"].Flag(fallback: true), Choices("accept"), Choices("exclude"));

        List<CountChoice> Choices(string key) => [.. screening[key].Items.Select(item => CountChoice.Read(item, sources))];
    }
}

/// <summary>The counts of the periods that end from <paramref name="First"/> to <paramref name="Last"/>.</summary>
/// <param name="Position">Where it was written.</param>
internal sealed record CountChoice(DateOnly First, DateOnly Last, string Position)
{
    /// <summary>Null for every source.</summary>
    public string? Source { get; init; }

    /// <summary>The regions' codes; empty for every region.</summary>
    public IReadOnlyList<string> Regions { get; init; } = [];

    /// <summary>An age band or cohort as the source names it; null for all.</summary>
    public string? Group { get; init; }

    /// <summary>Reads a date alone, or a map that narrows it down.</summary>
    public static CountChoice Read(Setting choice, IReadOnlyList<SourceSettings> sources)
    {
        if (!choice.IsMap)
        {
            return new CountChoice(DateOf(choice), DateOf(choice), choice.Position);
        }

        choice.Only("date", "until", "source", "region", "group");
        var first = DateOf(choice["date"]);
        var last = choice["until"].Exists ? DateOf(choice["until"]) : first;
        return new CountChoice(first, last >= first ? last : throw choice["until"].Expected("a date on or after 'date'"), choice.Position)
        {
            Source = choice["source"].Exists ? SourceSettings.Reference(choice["source"], sources, SourceSettings.Series) : null,
            Regions = choice["region"].Texts(),
            Group = choice["group"].TextOrNull(),
        };
    }

    public bool Concerns(string source, string? region) =>
        (Source is null || Source == source) && (Regions.Count == 0 || region is null || Regions.Contains(region));

    public bool Covers(DateOnly periodEnd) => periodEnd >= First && periodEnd <= Last;

    /// <summary>A source that numbers its days has them in place of dates.</summary>
    private static DateOnly DateOf(Setting date) => date.AsNumber() is null
        ? date.Date()
        : CountTable.DayZero.AddDays(date.Integer(min: -WindowSettings.MaxDays, max: WindowSettings.MaxDays));
}
