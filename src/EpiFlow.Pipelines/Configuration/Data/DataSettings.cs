using EpiFlow.Pipelines.Configuration.Yaml;

namespace EpiFlow.Pipelines.Configuration.Data;

/// <summary>The sections of a pipeline file that say where the data are and how they become observations.</summary>
internal sealed record DataSettings(
    IReadOnlyList<SourceSettings> Sources,
    CohortSettings Cohorts,
    IReadOnlyList<MatrixSettings> Matrices,
    IReadOnlyList<SeriesSettings> Observations,
    WindowSettings Window)
{
    /// <summary>Null for a pipeline of one place.</summary>
    public RegionSettings? Regions { get; init; }

    /// <summary>The source of a series that runs ahead of the first, and helps to forecast it.</summary>
    public string? Leading { get; init; }

    public ScreeningSettings Screening { get; init; } = ScreeningSettings.Default;

    /// <summary>The sources whose counts reach a forecast: the first series', and then any others.</summary>
    public IEnumerable<string> CountedSources =>
        Observations.SelectMany(series => new[] { series.Source, series.Subtract?.Source }).Append(Leading).OfType<string>().Distinct();

    public DataSettings FetchedBy(string command) =>
        this with { Sources = [.. Sources.Select(source => source with { FetchCommand = command })] };

    /// <summary>Observations may be left out where the window has a length, as for a simulation.</summary>
    public static DataSettings Read(Setting root)
    {
        var sources = root["sources"].Entries.Select(entry => SourceSettings.Read(entry.Name, entry.Value)).ToList();
        var regions = RegionSettings.Read(root["regions"], sources);
        var isReadyMade = root["disease"].Exists;
        var population = root["population"].IfGiven()?.NumberAbove(0);
        var needsNoCohorts = isReadyMade || regions is not null || population is not null;
        var cohorts = needsNoCohorts && !root["cohorts"].Exists
            ? CohortSettings.WholePopulation
            : CohortSettings.Read(root["cohorts"], sources);
        if (regions is not null && population is not null)
        {
            throw root["population"].Error("each region has its own. Give them under 'regions', or in its table.");
        }

        var matrices = new List<MatrixSettings>();
        foreach (var (name, matrix) in root["matrices"].Entries.OrderBy(entry => entry.Value["proportional_to"].Exists))
        {
            matrices.Add(MatrixSettings.Read(name, matrix, sources, cohorts.Names.Count, matrices));
        }

        var series = root["observations"].Entries
            .Select(entry => SeriesSettings.Read(entry.Name, entry.Value, sources, cohorts, isReadyMade)).ToList();
        var window = WindowSettings.Read(root["window"]) with { TakesFirstPeriod = isReadyMade };
        if (series.Count == 0 && (window.Periods is null || isReadyMade || regions is not null))
        {
            throw root["observations"].Expected("at least one series, such as 'deaths: {source: deaths, arrivals: D}'");
        }

        if (isReadyMade && series.Count > 1)
        {
            throw root["observations"].Error(
                "the ready-made model forecasts one series. If another runs ahead of it, name that one's source under 'leading'.");
        }

        // Rates cannot be added up, so they have a total only if the source gives one.
        return new DataSettings(sources, cohorts with { Total = population }, matrices, series, window)
        {
            Regions = regions is not null && series[0].Per is not null ? regions with { HasTotal = false } : regions,
            Leading = root["leading"].Exists ? SourceSettings.Reference(root["leading"], sources, SourceSettings.Series) : null,
            Screening = ScreeningSettings.Read(root["screening"], sources),
        };
    }
}
