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
