using System.Text.Json.Serialization;
using EpiFlow.Ingest.Tables;
using EpiFlow.Pipelines.Settings;

namespace EpiFlow.Pipelines.Data.Settings;

/// <summary>The sections of a pipeline file that say where the data are and how they become observations.</summary>
internal sealed record DataSettings(
    IReadOnlyList<SourceSettings> Sources,
    CohortSettings Cohorts,
    IReadOnlyList<MatrixSettings> Matrices,
    IReadOnlyList<SeriesSettings> Observations,
    WindowSettings Window)
{
    public DataSettings FetchedBy(string command) =>
        this with { Sources = [.. Sources.Select(source => source with { FetchCommand = command })] };

    /// <summary>Observations may be left out where the window has a length, as for a simulation.</summary>
    public static DataSettings Read(Setting root)
    {
        var sources = root["sources"].Entries.Select(entry => SourceSettings.Read(entry.Name, entry.Value)).ToList();
        var cohorts = CohortSettings.Read(root["cohorts"], sources);
        var matrices = new List<MatrixSettings>();
        foreach (var (name, matrix) in root["matrices"].Entries.OrderBy(entry => entry.Value["proportional_to"].Exists))
        {
            matrices.Add(MatrixSettings.Read(name, matrix, sources, cohorts.Names.Count, matrices));
        }

        var series = root["observations"].Entries.Select(entry => SeriesSettings.Read(entry.Name, entry.Value, sources, cohorts)).ToList();
        var window = WindowSettings.Read(root["window"]);
        return series.Count > 0 || window.Periods is not null
            ? new DataSettings(sources, cohorts, matrices, series, window)
            : throw root["observations"].Expected("at least one series, such as 'deaths: {source: deaths, arrivals: D}'");
    }
}

/// <param name="Start">Day 0; by default the end of the first series' first period.</param>
/// <param name="Periods">How many periods of the first series are fitted; by default all up to the newest.</param>
internal sealed record WindowSettings(DateOnly? Start, int? Periods)
{
    private const int MostDays = 100_000;

    /// <summary>Whether the start was written as a date, and not as a day's number.</summary>
    public bool Dated { get; init; }

    [JsonIgnore]
    public string Place { get; init; } = "";

    public static WindowSettings Read(Setting window)
    {
        var (start, periods) = (window.Only("start", "periods")["start"], window["periods"]);
        var isNumber = start.AsNumber() is not null;
        DateOnly? day = isNumber ? CountTable.DayZero.AddDays(start.Integer(least: -MostDays, most: MostDays))
            : start.Exists ? start.Date() : null;
        return day?.Year is < 1500 or > 2500
            ? throw start.Expected("a date between the years 1500 and 2500")
            : new WindowSettings(day, periods.Exists ? periods.Integer(least: 1, most: MostDays) : null)
            {
                Dated = start.Exists && !isNumber,
                Place = window.Place,
            };
    }
}
