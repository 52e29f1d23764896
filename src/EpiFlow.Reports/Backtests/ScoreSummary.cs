namespace EpiFlow.Reports.Backtests;

/// <summary>A model's mean scores over some of its forecasts.</summary>
/// <param name="Horizon">Null for all horizons together.</param>
/// <param name="RelativeWis">Its score over the flat baseline's, on the forecasts that both made; null where that is 0.</param>
internal sealed record ScoreSummary(
    string Model, OriginSet Origins, int? Horizon, IReadOnlyList<ScoredForecast> Scores, double? RelativeWis)
{
    /// <summary>Null for all regions together.</summary>
    public string? Region { get; init; }

    public double Wis => Scores.Average(score => score.Score.Wis);

    public double WisLog => Scores.Average(score => score.Score.WisLog);

    public double Coverage50 => Scores.Average(score => score.Score.Inside50 ? 1.0 : 0);

    public double Coverage90 => Scores.Average(score => score.Score.Inside90 ? 1.0 : 0);

    public double Bias => Scores.Average(score => score.Score.Bias);

    /// <summary>As <see cref="Of"/>, for each region in turn.</summary>
    public static IReadOnlyList<ScoreSummary> ByRegion(BacktestReport report)
    {
        var scores = report.Scores.ToLookup(score => score.Region);
        return
        [
            .. report.Regions.SelectMany(
                region => Of([.. scores[region.Code]], report.Split), (region, summary) => summary with { Region = region.Code }),
        ];
    }

    /// <summary>By set of origins, then by model: each horizon, and then all together. An empty set is left out.</summary>
    public static IReadOnlyList<ScoreSummary> Of(IReadOnlyList<ScoredForecast> scores, DateOnly? split)
    {
        var flat = scores.Where(score => score.Model == BacktestReport.Flat).ToDictionary(score => score.Task, score => score.Score.Wis);
        return
        [
            .. from set in Enum.GetValues<OriginSet>()
            from model in scores.Where(score => Holds(set, score.AsOf)).GroupBy(score => score.Model)
            from horizon in model.Select(score => (int?)score.Horizon).Distinct().Order().Append(null)
            let chosen = model.Where(score => (horizon ?? score.Horizon) == score.Horizon).ToList()
            let shared = chosen.FindAll(score => flat.ContainsKey(score.Task))
            let ratio = shared.Sum(score => score.Score.Wis) / shared.Sum(score => flat[score.Task])
            select new ScoreSummary(model.Key, set, horizon, chosen, double.IsFinite(ratio) ? ratio : null),
        ];

        bool Holds(OriginSet set, DateOnly origin) => set == OriginSet.All || (set == OriginSet.Early ? origin <= split : origin > split);
    }
}

internal enum OriginSet
{
    All,

    /// <summary>Up to and including the split.</summary>
    Early,

    Late,
}
