using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Backtests;

/// <summary>Scores other forecasters' hub files on a backtest's tasks, against the same outcomes.</summary>
internal static class HubComparison
{
    /// <summary>The files under a folder that are named as hubs require, oldest round first.</summary>
    /// <exception cref="InvalidDataException">There are none.</exception>
    public static IReadOnlyList<string> FilesIn(string folder)
    {
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*", SearchOption.AllDirectories) : [];
        var named = files.Where(file => HubFileReader.ModelOf(file) is not null).OrderBy(Path.GetFileName, StringComparer.Ordinal).ToList();
        return named.Count > 0
            ? named
            : throw new InvalidDataException($"{folder} is not a folder with files named like 2025-01-04-team-model.csv. "
                + "Name a forecaster's folder in a hub's model-output.");
    }

    /// <param name="names">The hub's names for the series and for a lone place.</param>
    /// <param name="hub">The hub's conventions, if the pipeline gives them.</param>
    /// <exception cref="InvalidDataException">A file cannot be read, or none shares a task with the backtest.</exception>
    public static IReadOnlyList<ScoredForecast> Read(string folder, BacktestReport report, HubSettings names, HubOptions? hub)
    {
        var tasks = report.Scores.DistinctBy(score => score.Task)
            .ToLookup(score => (hub?.LocationOf(score.Region) ?? score.Region ?? names.Location, score.PeriodEnd, score.Horizon));
        var target = names.Targets.GetValueOrDefault(report.Series.Name);
        var targets = new SortedSet<string>(StringComparer.Ordinal);
        var ours = report.Models;

        // Where a forecaster sent two files for one round, the later one stands.
        var scores = new OrderedDictionary<(string, BacktestTask), ScoredForecast>();
        foreach (var file in FilesIn(folder))
        {
            var model = HubFileReader.ModelOf(file)!;
            model = ours.Contains(model) ? $"{model} (compared)" : model;
            var forecasts = HubFileReader.Read(file);
            targets.UnionWith(forecasts.Select(forecast => forecast.Task.Target));
            var first = hub?.FirstHorizonFor(report.Series.PeriodDays) ?? FirstHorizon(forecasts);
            foreach (var (task, value) in forecasts.Where(forecast => forecast.Task.Target == (target ?? forecast.Task.Target)))
            {
                foreach (var own in tasks[(task.Location, task.PeriodEnd, task.Horizon - first + 1)])
                {
                    scores[(model, own.Task)] = new ScoredForecast(model, own.AsOf, own.Horizon, own.PeriodEnd, own.Observed, value)
                    {
                        Region = own.Region,
                        Issued = own.Issued,
                    };
                }
            }
        }

        if (targets.Count > 0 && (target is null ? targets.Count > 1 : !targets.Contains(target)))
        {
            throw new InvalidDataException($"{folder} forecasts {Words.List(targets, 8)}. Name the one to compare in 'publish.target'.");
        }

        return scores.Count > 0
            ? [.. scores.Values.OrderBy(score => score.Model, StringComparer.Ordinal)]
            : throw new InvalidDataException($"{folder} has no forecast with all 23 quantiles for any of the backtest's places, dates and "
                + "horizons. Check 'publish.location' and 'publish.hub'.");
    }

    /// <summary>Where the pipeline does not say, a hubverse file with a horizon 0 is taken to start there.</summary>
    private static int FirstHorizon(IReadOnlyList<SubmittedForecast> forecasts) =>
        forecasts.Any(forecast => forecast.Task is { Horizon: 0, IsLegacy: false }) ? 0 : 1;
}
