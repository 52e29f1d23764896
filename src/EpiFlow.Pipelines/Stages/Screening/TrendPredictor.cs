using MathNet.Numerics.Statistics;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>
/// Predicts a count from the three known before it, by a damped trend in x = log(count + 1). With g the recent growth of x per step
/// and h the steps ahead, the prediction is x + 0.7 h g. Its variance is 0.1² h + (0.35 h g)² plus Poisson noise, so a fast-changing or
/// small series is given more room, and it is scaled up by the errors that the same rule has lately made in this series.
/// </summary>
/// <param name="counts">By period; null where unknown. The caller may blank a count between predictions.</param>
/// <param name="stride">The periods in a step: 1, or 7 to compare a day with the same day of earlier weeks.</param>
internal sealed class TrendPredictor(double?[] counts, int stride)
{
    private const double Damping = 0.7;
    private const double StepSd = 0.1;
    private const double GrowthDoubt = 0.35;

    /// <summary>How many steps back the three known counts may lie.</summary>
    private const int MaxStepsBack = 8;

    /// <summary>The periods whose errors set the scale.</summary>
    private const int ScalePeriods = 26;

    /// <summary>
    /// The scale is this quantile of the past scores over its value for normal errors, so a few bad counts do not set it.
    /// </summary>
    private const double ScaleQuantile = 0.85;
    private const double NormalScaleQuantile = 1.44;

    /// <summary>A run of near-zeros is predicted perfectly, and would say nothing of how rough the series is.</summary>
    private const double MinScaleCount = 5;

    /// <summary>A count that is this far out is not relied on to predict the next.</summary>
    private const double DoubtfulScore = 2.5;

    /// <summary>Null where fewer than three earlier counts are known.</summary>
    /// <param name="completeness">How complete this period is expected to be, relative to the one before it.</param>
    public Deviation? Assess(int period, double count, double completeness = 1)
    {
        if (Predict(period, count, completeness, skipped: 0) is not { } deviation)
        {
            return null;
        }

        // After an outlier, the series may return to its old course or stay at the new level, and either is in line.
        if (PastError(period - stride) is { Score: > DoubtfulScore } before && before.Differs(Deviation.SurprisingFactor)
            && Predict(period, count, completeness, skipped: 1) is { } without)
        {
            var liesBetween = without.LogRatio * deviation.LogRatio < 0;
            deviation = liesBetween ? without with { Expected = count } : without.Score < deviation.Score ? without : deviation;
        }

        return deviation with { Sd = deviation.Sd * Scale(period) };
    }

    private Deviation? PastError(int period) => period >= 0 && counts[period] is { } count ? Predict(period, count, 1, skipped: 0) : null;

    private double Scale(int period)
    {
        List<double> scores = [];
        for (var past = Math.Max(0, period - ScalePeriods); past < period; past++)
        {
            if (PastError(past) is { } error && Math.Max(error.Count, error.Expected) >= MinScaleCount)
            {
                scores.Add(error.Score);
            }
        }

        return scores.Count == 0 ? 1 : Math.Max(1, scores.QuantileCustom(ScaleQuantile, QuantileDefinition.R7) / NormalScaleQuantile);
    }

    private Deviation? Predict(int period, double count, double completeness, int skipped)
    {
        Span<int> steps = stackalloc int[3];
        Span<double> logs = stackalloc double[3];
        var found = 0;
        for (var step = 1 + skipped; step <= MaxStepsBack && found < steps.Length && step * stride <= period; step++)
        {
            if (counts[period - (step * stride)] is >= 0 and var known)
            {
                steps[found] = step;
                logs[found] = Math.Log(known + 1);
                found++;
            }
        }

        if (found < steps.Length)
        {
            return null;
        }

        var ahead = steps[0];
        var lastGrowth = (logs[0] - logs[1]) / (steps[1] - ahead);
        var meanGrowth = (logs[0] - logs[2]) / (steps[2] - ahead);
        var predicted = logs[0] + (Damping * ahead * (lastGrowth + meanGrowth) / 2) + Math.Log(completeness);
        var growthSd = GrowthDoubt * ahead * Math.Max(Math.Abs(lastGrowth), Math.Abs(meanGrowth));

        // The log of a Poisson count has variance 1/mean. For a fall, the mean is taken half way down, where the noise is larger.
        var observed = Math.Log(Math.Max(count, 0) + 1);
        var poissonVariance = Math.Exp(-logs[0]) + Math.Exp(-(predicted + Math.Min(predicted, observed)) / 2);
        var variance = (ahead * StepSd * StepSd) + (growthSd * growthSd) + poissonVariance;
        return new Deviation(count, Math.Max(Math.Exp(predicted) - 1, 0), Math.Sqrt(variance));
    }
}
