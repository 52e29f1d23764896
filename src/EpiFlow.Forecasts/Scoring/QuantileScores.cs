namespace EpiFlow.Forecasts.Scoring;

/// <summary>Scores of a forecast given as quantiles at rising levels, as forecast hubs define them (Bracher et al. 2021).</summary>
internal static class QuantileScores
{
    /// <summary>The mean over the levels of twice the pinball loss. For a forecast with no spread it is the absolute error.</summary>
    public static double WeightedInterval(IReadOnlyList<double> levels, IReadOnlyList<double> quantiles, double observed) =>
        levels.Zip(quantiles, (level, quantile) => 2 * ((observed < quantile ? 1 : 0) - level) * (quantile - observed)).Average();

    /// <summary>
    /// From -1, where every quantile was too low, to 1, where every one was too high: 1 less twice the level of the nearest quantile
    /// that lies at or beyond the outcome, seen from the median. The levels include 0.5.
    /// </summary>
    public static double Bias(IReadOnlyList<double> levels, IReadOnlyList<double> quantiles, double observed)
    {
        var points = levels.Zip(quantiles, (level, value) => (Level: level, Value: value)).ToList();
        var median = points.Single(point => point.Level == 0.5).Value;
        var level = observed < median ? points.LastOrDefault(point => point.Value <= observed, (Level: 0, Value: 0)).Level
            : observed > median ? points.FirstOrDefault(point => point.Value >= observed, (Level: 1, Value: 0)).Level
            : 0.5;
        return 1 - (2 * level);
    }
}
