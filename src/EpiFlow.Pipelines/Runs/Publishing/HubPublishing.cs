using EpiFlow.Pipelines.Stages.Steps;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Results;

namespace EpiFlow.Pipelines.Runs.Publishing;

/// <summary>Makes a run's submission to the hub that <c>publish.hub</c> describes.</summary>
internal static class HubPublishing
{
    /// <summary>Null where the pipeline names no hub.</summary>
    /// <param name="lastDay">The last day of the data.</param>
    /// <param name="isEnsemble">Whether the forecasts are an ensemble's, which the metadata file says.</param>
    public static HubSubmission? Prepare(
        Workspace workspace, DateOnly lastDay, int periodDays, IEnumerable<HubForecast> forecasts, bool isEnsemble = false)
    {
        var pipeline = workspace.Pipeline;
        var inputs = pipeline.Data.Sources.Select(source => source.Publisher ?? source.Name).Distinct();
        var model = new HubModel(ProductVersion.Text, string.Join("; ", inputs), isEnsemble);
        return pipeline.Submission is { } hub
            ? new HubSubmission(hub, Rules(hub, workspace.Input), model, lastDay, periodDays, forecasts)
            : null;
    }

    /// <summary>The headline forecasts of every series of one place.</summary>
    /// <param name="region">Null for a pipeline without regions.</param>
    public static IEnumerable<HubForecast> ForecastsOf(RunReport report, string? region) => report.Series.SelectMany(
        series => report.HeadlineOf(series), (series, point) => new HubForecast(series.Name, region, point.PeriodEnd, point.Value));

    /// <summary>A newer <c>tasks.json</c> may list a round that the last one refused, so a run is then published again.</summary>
    public static Dependencies AddHubRules(this Dependencies dependencies, Workspace workspace) => workspace.Pipeline.Submission is { } hub
        ? dependencies.AddContent("the hub's rules", Rules(hub, workspace.Input))
        : dependencies;

    private static HubRules Rules(HubOptions hub, string input)
    {
        string[] candidates = hub.TasksPath is { } named ? [named] : [HubRules.TasksName, $"hub-config/{HubRules.TasksName}"];
        var found = candidates.FirstOrDefault(candidate => File.Exists(Path.Combine(input, candidate)), candidates[0]);
        var path = Path.GetFullPath(Path.Combine(input, found));
        var schema = Path.Combine(Path.GetDirectoryName(path) ?? input, HubRules.MetadataSchemaName);
        return new(found, TextOf(path), TextOf(schema));
    }

    private static string? TextOf(string path)
    {
        if (!File.Exists(path))
        {
            return null;
        }

        using var reader = new StreamReader(BusyFiles.OpenRead(path));
        return reader.ReadToEnd();
    }
}
