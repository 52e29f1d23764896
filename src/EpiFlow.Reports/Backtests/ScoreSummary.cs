namespace EpiFlow.Reports.Backtests;

/// <summary>A model's mean scores over some of its forecasts.</summary>
/// <param name="Horizon">Null for all horizons together.</param>
/// <param name="RelativeWis">Its score over the flat baseline's, on the forecasts that both made; null where that is 0.</param>
internal sealed record ScoreSummary(
    string Model, OriginSet Origins, int? Horizon, IReadOnlyList<ScoredForecast> Scores, double? RelativeWis)
{
    public double Wis => Scores.Average(score => score.Wis);

    public double WisLog => Scores.Average(score => score.WisLog);

    public double Coverage50 => Scores.Average(score => score.Inside50 ? 1.0 : 0);

    public double Coverage90 => Scores.Average(score => score.Inside90 ? 1.0 : 0);

    public double Bias => Scores.Average(score => score.Bias);

    /// <summary>By set of origins, then by model: each horizon, and then all together. An empty set is left out.</summary>
    public static IReadOnlyList<ScoreSummary> Of(IReadOnlyList<ScoredForecast> scores, DateOnly? split)
    {
        var flat = scores.Where(score => score.Model == BacktestReport.Flat).ToDictionary(Case, score => score.Wis);
        return
        [
            .. from set in Enum.GetValues<OriginSet>()
            from model in scores.Where(score => Holds(set, score.AsOf)).GroupBy(score => score.Model)
            from horizon in model.Select(score => (int?)score.Horizon).Distinct().Order().Append(null)
            let chosen = model.Where(score => (horizon ?? score.Horizon) == score.Horizon).ToList()
            let shared = chosen.FindAll(score => flat.ContainsKey(Case(score)))
            let ratio = shared.Sum(score => score.Wis) / shared.Sum(score => flat[Case(score)])
            select new ScoreSummary(model.Key, set, horizon, chosen, double.IsFinite(ratio) ? ratio : null),
        ];

        static (DateOnly, int) Case(ScoredForecast score) => (score.AsOf, score.Horizon);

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
