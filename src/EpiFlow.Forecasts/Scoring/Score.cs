using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Scoring;

/// <summary>How a forecast of a count fared against its outcome.</summary>
/// <param name="Wis">The weighted interval score, in the count's units, so that the peaks of an epidemic dominate its mean.</param>
/// <param name="WisLog">The same score of log(1 + count), which measures relative error and so weighs quiet periods equally.</param>
/// <param name="Inside50">Whether the central 50% interval held the outcome. Its ends count as inside.</param>
/// <param name="Inside90">The same for the 90% interval.</param>
/// <param name="Bias">Positive where the forecast was too high.</param>
internal sealed record Score(double Wis, double WisLog, bool Inside50, bool Inside90, double Bias)
{
    public static Score Of(Estimate forecast, double observed) => new(
        QuantileScores.WeightedInterval(Estimate.Levels, forecast.Quantiles, observed),
        QuantileScores.WeightedInterval(Estimate.Levels, [.. forecast.Quantiles.Select(Log)], Log(observed)),
        forecast.At(0.25) <= observed && observed <= forecast.At(0.75),
        forecast.At(0.05) <= observed && observed <= forecast.At(0.95),
        QuantileScores.Bias(Estimate.Levels, forecast.Quantiles, observed));

    // A publisher's correction can leave a negative count.
    private static double Log(double count) => Math.Log(1 + Math.Max(count, 0));
}
