using EpiFlow.Forecasts.Results;

namespace EpiFlow.Inference.Series;

/// <summary>The ready-made model's parameters in a user's terms.</summary>
internal static class ParameterEstimates
{
    public static IReadOnlyList<ParameterEstimate> Of(SeriesData data, double[] weights)
    {
        double[] equal = [.. weights.Select(_ => 1.0 / weights.Length)];
        return [.. Meanings(data).Select(meaning =>
        {
            double[] values = [.. SeriesParameters.Design.Select(meaning.Value)];
            return new ParameterEstimate(meaning.Label, Summarise(meaning.Name, values, equal), Summarise(meaning.Name, values, weights));
        })];
    }

    private static IEnumerable<Meaning> Meanings(SeriesData data)
    {
        var disease = data.Disease;
        yield return new("delay", "Days from infection to the outcome", draw => data.EarlyDays + (2 * data.LateDays * draw.DelayFactor));
        if (data.People is not null)
        {
            yield return new("outcomes_per_infection", "Outcomes per infection", draw =>
                data.Pool * draw.OutcomeFactor / data.Series.Population!.Value);
        }

        yield return new("immunity", "Days for which an infection protects", draw => disease.ImmunityDays * draw.ImmunityFactor);
        if (disease.Seasonality > 0)
        {
            yield return new("seasonality", "Yearly swing in log transmission", draw => disease.Seasonality * draw.SeasonalityFactor);
        }

        yield return new("reversion", "Days in which transmission returns to its usual level", draw => draw.ReversionDays);
        yield return new("volatility", "Weekly change in weekly growth (sd)", draw => draw.Volatility);
        yield return new("trend_volatility", "Weekly change in the trend of growth (sd)", draw => draw.TrendVolatility);
        yield return new("level_volatility", "Weekly change in the log level that does not carry on (sd)", draw => draw.LevelVolatility);
        yield return new("noise", "Noise of a large count, in logs (sd)", draw => draw.Noise);
        yield return new("dispersion", "Variance of a small count over its mean", draw => draw.Dispersion);
        if (data.Series.Leading is not null)
        {
            yield return new("leading_noise", "Noise of the leading series, in logs (sd)", draw => draw.LeadingNoise);
            yield return new("leading_drift", "Weekly change in the leading series' log ratio (sd)", draw => draw.LeadingDrift);
        }
    }

    private static ParameterSummary Summarise(string name, double[] values, double[] weights)
    {
        var mean = values.Zip(weights, (value, weight) => value * weight).Sum();
        var variance = values.Zip(weights, (value, weight) => (value - mean) * (value - mean) * weight).Sum();
        var effectiveSize = 1 / weights.Sum(weight => weight * weight);
        return new ParameterSummary(
            name, mean, Math.Sqrt(variance), Quantile(0.05), Quantile(0.5), Quantile(0.95), 1, effectiveSize, effectiveSize);

        double Quantile(double level)
        {
            var below = 0.0;
            return values.Zip(weights).OrderBy(draw => draw.First).First(draw => (below += draw.Second) >= level).First;
        }
    }

    private sealed record Meaning(string Name, string Label, Func<SeriesParameters, double> Value);
}
