using EpiFlow.Reports.Narrative;

namespace EpiFlow.Reports.Hubs;

/// <summary>
/// Holds forecasts against a hub's <c>tasks.json</c>. Locations, horizons and levels that the hub does not take are left out, since the
/// rest is still a valid file. Anything else that the hub would refuse is a problem.
/// </summary>
internal sealed class HubCheck
{
    private const int MaxListed = 8;
    private const double LevelTolerance = 1e-9;

    private static readonly string[] Dispensable = [HubTask.Location, HubTask.Horizon];

    private readonly List<string> _problems = [];
    private readonly List<(string Column, string Value)> _leftOut = [];

    public HubCheck(HubConfig config, string round, IReadOnlyList<HubTask> tasks)
    {
        var groups = config.Groups.Where(group => group.Rounds.Contains(round)).ToList();
        if (groups.Count == 0)
        {
            var rounds = config.Groups.SelectMany(group => group.Rounds).Distinct().Order(StringComparer.Ordinal).ToList();
            var before = rounds.LastOrDefault(each => string.CompareOrdinal(each, round) < 0);
            var after = rounds.FirstOrDefault(each => string.CompareOrdinal(each, round) > 0);
            _problems.Add($"The hub lists no round on {round} (nearest: {Words.List(new[] { before, after }.OfType<string>())}). "
                + "If it is taking forecasts, get its newest tasks.json, or check 'publish.hub.round_days'.");
            return;
        }

        Accepted = [.. tasks.Select(task => Conform(task, groups)).OfType<HubTask>()];
        if (_problems.Count == 0)
        {
            CheckRequired(groups);
        }
    }

    /// <summary>The tasks that the hub takes, in its own columns.</summary>
    public IReadOnlyList<HubTask> Accepted { get; } = [];

    public IReadOnlyList<string> Problems => [.. _problems.Distinct()];

    public IEnumerable<string> Omissions => _leftOut.Distinct().GroupBy(
        entry => entry.Column,
        (column, entries) => $"Left out, as the hub does not list them: {column} {Listed(entries.Select(entry => entry.Value))}.");

    private static string Listed(IEnumerable<string> values) => Words.List(values.Distinct(), MaxListed);

    private static bool Same(double level, double other) => Math.Abs(level - other) < LevelTolerance;

    private HubTask? Conform(HubTask task, List<TaskGroup> groups)
    {
        var target = task.Ids[HubTask.Target]!;
        var candidates = groups.FindAll(group => group.Takes(target));
        if (candidates.Count == 0)
        {
            var known = groups.Where(group => group.Quantiles is not null).SelectMany(group => group.Ids[HubTask.Target].All);
            _problems.Add($"The hub takes no quantiles of '{target}'. Set 'publish.target' to one of: {Listed(known)}.");
            return null;
        }

        var chosen = candidates.MinBy(group => Unlisted(task, group).Count)!;
        var unlisted = Unlisted(task, chosen);
        if (unlisted.FindAll(id => Dispensable.Contains(id.Column)) is { Count: > 0 } dispensable)
        {
            _leftOut.AddRange(dispensable);
            return null;
        }

        _problems.AddRange(unlisted.Select(id => $"The hub does not list the {id.Column} {id.Value}."));
        _problems.AddRange(chosen.OtherRequiredOutputs.Select(type => $"The hub requires output of type '{type}' for '{target}'."));
        return new(IdsFor(task, chosen, groups), QuantilesFor(task, chosen.Quantiles!));
    }

    private static List<(string Column, string Value)> Unlisted(HubTask task, TaskGroup group) =>
    [
        .. task.Ids
            .Where(id => group.Ids.GetValueOrDefault(id.Key) is { All.Count: > 0 } allowed && !allowed.All.Contains(id.Value))
            .Select(id => (id.Key, id.Value!)),
    ];

    /// <summary>A file has the columns of all the round's groups. One that a forecast lacks is filled if it has only one value.</summary>
    private OrderedDictionary<string, string?> IdsFor(HubTask task, TaskGroup group, List<TaskGroup> groups)
    {
        var columns = groups.SelectMany(each => each.Ids.Keys).Distinct().ToList();
        var ids = new OrderedDictionary<string, string?>();
        foreach (var column in task.Ids.Keys.Intersect(columns).Union(columns))
        {
            var allowed = group.Ids.GetValueOrDefault(column)?.All ?? [];
            if (allowed.Count > 1 && !task.Ids.ContainsKey(column))
            {
                _problems.Add($"The hub needs a column '{column}', which a forecast has no value for.");
            }

            ids[column] = allowed.Count == 0 ? null : task.Ids.GetValueOrDefault(column) ?? allowed[0];
        }

        return ids;
    }

    private List<HubQuantile> QuantilesFor(HubTask task, QuantileRule rule)
    {
        var missing = rule.RequiredLevels.Where(level => !task.Quantiles.Any(quantile => Same(quantile.Level, level))).ToList();
        if (missing.Count > 0)
        {
            var levels = missing.Select(level => Words.Number(level, "R"));
            _problems.Add($"The hub requires quantiles that are not forecast: {Listed(levels)}.");
        }

        var kept = task.Quantiles.Where(quantile => rule.Levels.Any(level => Same(quantile.Level, level))).ToList();
        if (kept.Exists(quantile => quantile.Value < rule.Minimum || quantile.Value > rule.Maximum))
        {
            _problems.Add($"Some values of '{task.Ids[HubTask.Target]}' lie outside the hub's limits. Check the target's units.");
        }

        if (rule.IsInteger && !kept.TrueForAll(quantile => double.IsInteger(quantile.Value)))
        {
            _problems.Add("The hub takes only whole numbers. Set 'publish.hub.whole_numbers' to true.");
        }

        return kept;
    }

    /// <summary>Each combination of a group's required values must be there, if it is answered or its targets are required.</summary>
    private void CheckRequired(List<TaskGroup> groups)
    {
        if (Accepted.Count == 0)
        {
            _problems.Add("The hub lists none of the locations and horizons. Check 'publish.location' and 'publish.hub'.");
            return;
        }

        foreach (var group in groups)
        {
            var answers = Accepted.Where(task => task.Ids.GetValueOrDefault(HubTask.Target) is not { } name || group.Takes(name)).ToList();
            if (answers.Count == 0 && group.Ids.GetValueOrDefault(HubTask.Target) is not { Required.Count: > 0 })
            {
                continue;
            }

            var required = group.Ids.Where(id => id.Key != group.RoundColumn && id.Value.Required.Count > 0).ToList();
            var present = answers.Select(task => string.Join(", ", required.Select(id => $"{id.Key} {task.Ids[id.Key]}")));
            IEnumerable<string> combinations = [""];
            foreach (var (column, values) in required)
            {
                combinations = combinations.SelectMany(
                    _ => values.Required, (start, value) => $"{start}{(start.Length > 0 ? ", " : "")}{column} {value}");
            }

            if (combinations.Except(present).ToList() is [var first, ..] missing)
            {
                _problems.Add($"The hub requires {Words.Count(missing.Count, "task")} that the forecast lacks, such as {first}.");
            }
        }
    }
}
