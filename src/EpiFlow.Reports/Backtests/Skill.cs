using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Reports.Backtests;

/// <summary>A model's scores over a reference's, on the tasks that both answered in one part of a backtest.</summary>
/// <param name="Wis">Under 1 where the model is the better; null where the reference's score is 0.</param>
/// <param name="Coverage90">The model's own.</param>
internal sealed record Skill(string Model, string Reference, SkillPart Part, int Forecasts, Ratio? Wis, Ratio? WisLog, Ratio Coverage90)
{
    public required Ratio Coverage50 { get; init; }

    public required double ReferenceCoverage90 { get; init; }

    /// <summary>Each model against each compared forecaster and each baseline. Only the headline model is also taken by region.</summary>
    public static IReadOnlyList<Skill> Of(BacktestReport report)
    {
        var baselines = report.Scores.Where(score => score.Model is BacktestReport.Flat or BacktestReport.Trend);
        var references = report.Comparisons.Concat(baselines).GroupBy(score => score.Model)
            .Select(model => (Name: model.Key, Scores: model.ToDictionary(score => score.Task, score => score.Score)))
            .ToList();
        var seasons = Seasons.Of(report.Origins);
        var horizons = report.Scores.Select(score => score.Horizon).DefaultIfEmpty(1).Max();
        var bootstraps = new Dictionary<int, BlockBootstrap>();
        return
        [
            .. from model in report.Scores.GroupBy(score => score.Model)
            where model.Key is not (BacktestReport.Flat or BacktestReport.Trend)
            from part in Parts(report, [.. model], seasons)
            from reference in references
            let shared = part.Where(score => reference.Scores.ContainsKey(score.Task)).ToList()
            where shared.Count > 0
            select Of(shared, part.Key, reference.Name, reference.Scores, Bootstrap),
        ];

        BlockBootstrap Bootstrap(int origins) =>
            bootstraps.GetValueOrDefault(origins) ?? (bootstraps[origins] = new BlockBootstrap(origins, horizons));
    }

    private static IEnumerable<IGrouping<SkillPart, ScoredForecast>> Parts(
        BacktestReport report, List<ScoredForecast> scores, IReadOnlyDictionary<DateOnly, string> seasons)
    {
        var overall = report.Overall(scores);
        var bySeason = seasons.Values.Distinct().Count() > 1 ? overall : [];
        var byRegion = report.Regions.Count > 0 && scores[0].Model == report.Headline ? scores : [];
        return
        [
            .. overall.GroupBy(_ => SkillPart.Whole),
            .. bySeason.OrderBy(score => score.AsOf).GroupBy(score => new SkillPart(Season: seasons[score.AsOf])),
            .. overall.OrderBy(score => score.Horizon).GroupBy(score => new SkillPart(Horizon: score.Horizon)),
            .. byRegion.GroupBy(score => new SkillPart(Region: score.Region)),
        ];
    }

    private static Skill Of(
        List<ScoredForecast> scores, SkillPart part, string reference, Dictionary<BacktestTask, Score> theirs, Func<int, BlockBootstrap> of)
    {
        var origins = scores.GroupBy(score => score.AsOf).OrderBy(origin => origin.Key)
            .Select(origin => origin.Select(score => (Ours: score.Score, Theirs: theirs[score.Task])).ToList())
            .ToList();
        var bootstrap = of(origins.Count);
        var counts = Sums(_ => 1);
        var wis = bootstrap.RatioOf(Sums(pair => pair.Ours.Wis), Sums(pair => pair.Theirs.Wis));
        var wisLog = bootstrap.RatioOf(Sums(pair => pair.Ours.WisLog), Sums(pair => pair.Theirs.WisLog));
        var coverage = bootstrap.RatioOf(Sums(pair => pair.Ours.Inside90 ? 1 : 0), counts)!;
        return new(scores[0].Model, reference, part, scores.Count, wis, wisLog, coverage)
        {
            Coverage50 = bootstrap.RatioOf(Sums(pair => pair.Ours.Inside50 ? 1 : 0), counts)!,
            ReferenceCoverage90 = Sums(pair => pair.Theirs.Inside90 ? 1 : 0).Sum() / scores.Count,
        };

        double[] Sums(Func<(Score Ours, Score Theirs), double> value) => [.. origins.Select(origin => origin.Sum(value))];
    }
}

/// <summary>A part of a backtest. Null stands for all.</summary>
internal sealed record SkillPart(string? Season = null, int? Horizon = null, string? Region = null)
{
    public static SkillPart Whole { get; } = new();
}
