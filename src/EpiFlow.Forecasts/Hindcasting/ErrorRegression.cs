namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>One column of an <see cref="ErrorRegression"/>, scaled so that a coefficient of 0.3 a week ahead would be large.</summary>
/// <param name="Values">A finite table over the panel, each entry from data up to its own period.</param>
/// <param name="IsCommon">Whether it is much the same in every region, so that more regions tell little more about it.</param>
internal sealed record Predictor(double[] Values, bool IsCommon);

/// <summary>
/// Corrects a method by a robust ridge regression of its errors, over all regions and past periods. With little history it changes
/// little. Each hindcast is corrected by a fit that leaves out its own stretch of time, so the errors that remain are honest.
/// </summary>
internal static class ErrorRegression
{
    /// <summary>
    /// A history much shorter than this may be all one rise or one fall, which teaches the wrong lesson, so little is learnt from it.
    /// </summary>
    private const double LearningWeeks = 50;

    private const double HalfLifeWeeks = 104;

    /// <summary>The prior standard deviation of a coefficient a week ahead.</summary>
    private const double CoefficientSd = 0.35;

    /// <summary>
    /// The correlation of regions' errors, by which many regions say less about a common predictor than their number suggests.
    /// </summary>
    private const double ErrorCorrelation = 0.3;

    /// <summary>The degrees of freedom of the errors' Student t.</summary>
    private const double Degrees = 3;

    private const int Folds = 8;

    public static Hindcasts Correct(Hindcasts hindcasts, IReadOnlyList<Predictor> predictors)
    {
        var panel = hindcasts.Panel;
        if (hindcasts.Scored == 0)
        {
            return hindcasts;
        }

        var errors = hindcasts.Errors();
        var recency = hindcasts.Weights(errors, HalfLifeWeeks);
        double[] targets = [.. errors.Select(error => double.IsFinite(error) ? error : 0)];
        var columns = predictors.Select(predictor => predictor.Values).ToList();
        var penalties = Penalties(hindcasts, predictors);

        // Iteratively reweighted least squares for Student t errors. One round from the method's own errors is nearly enough.
        var fitted = new double[errors.Length];
        NormalEquations.AddPredictions(columns, NormalEquations.Of(columns, targets, Weights(), ..).Solve(penalties), fitted, ..);
        var weights = Weights();

        var folds = Math.Min(Folds, hindcasts.Scored);
        Range[] stretches = [.. Enumerable.Range(0, folds).Select(fold => FirstRow(fold)..FirstRow(fold + 1))];
        var parts = stretches.Select(rows => NormalEquations.Of(columns, targets, weights, rows)).ToList();
        var whole = parts.Aggregate((sum, part) => sum.Plus(part));
        double[] centres = [.. hindcasts.Centres];
        foreach (var (rows, part) in stretches.Zip(parts))
        {
            NormalEquations.AddPredictions(columns, whole.Minus(part).Solve(penalties), centres, rows);
        }

        NormalEquations.AddPredictions(columns, whole.Solve(penalties), centres, FirstRow(folds)..);
        return hindcasts with { Centres = centres };

        int FirstRow(int fold) => fold * hindcasts.Scored / folds * panel.Width;

        double[] Weights()
        {
            var result = new double[errors.Length];
            for (var k = 0; k < result.Length; k++)
            {
                var error = targets[k] - fitted[k];
                var variance = hindcasts.Spreads[k] * hindcasts.Spreads[k];
                result[k] = recency[k] > 0 ? recency[k] * (Degrees + 1) / ((Degrees * variance) + (error * error)) : 0;
            }

            return result;
        }
    }

    /// <summary>Prior precisions, raised by how much the rows overlap in time and, for a common predictor, between regions.</summary>
    private static double[] Penalties(Hindcasts hindcasts, IReadOnlyList<Predictor> predictors)
    {
        var weeks = Math.Max(hindcasts.Panel.Weeks(hindcasts.Horizon), 1);
        var overlap = Math.Max(hindcasts.Horizon, 1 / hindcasts.Panel.Weeks(1));
        var precision = overlap / (CoefficientSd * CoefficientSd * weeks);
        var designEffect = 1 + (ErrorCorrelation * (hindcasts.Panel.Width - 1));
        var youth = LearningWeeks / hindcasts.Panel.Weeks(hindcasts.Panel.ActivePeriods);
        precision *= 1 + (youth * youth * Math.Sqrt(designEffect));
        return [.. predictors.Select(predictor => predictor.IsCommon ? precision * designEffect : precision)];
    }
}
