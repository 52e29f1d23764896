namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>
/// How large a method's errors really are: its own spread times exp(Xβ), where β is fitted to its record by Laplace likelihood. With
/// no record β is 0, and the method's own spread stands.
/// </summary>
internal static class ErrorScales
{
    /// <summary>The most by which the log of a method's own spread is changed.</summary>
    private const double MaxLogFactor = 1;

    /// <summary>The mean absolute error of a Student t with five degrees of freedom and unit variance.</summary>
    public const double MeanAbsolute = 0.735;

    private const double RegionHalfLifeWeeks = 12;
    private const double CommonHalfLifeWeeks = 3;
    private const double MaxScore = 6;
    private const int Iterations = 3;

    /// <summary>The weight of β = 0, in weeks of all regions' errors.</summary>
    private const double PriorWeeks = 2;

    /// <summary>The multiple of that weight for the coefficients other than the constant.</summary>
    private const double SlopePenalty = 1.5;

    /// <summary>A table of standard deviations.</summary>
    public static double[] Fit(Hindcasts hindcasts, double[] errors, double[] weights)
    {
        var columns = Predictors(hindcasts, errors);
        var penalty = PriorWeeks * (hindcasts.Panel.Width + 3) * Math.Max(1 / hindcasts.Panel.Weeks(1), 1);
        double[] penalties = [penalty, .. Enumerable.Repeat(SlopePenalty * penalty, columns.Count - 1)];
        var logFactors = new double[errors.Length];
        var working = new double[errors.Length];
        for (var iteration = 0; iteration < Iterations; iteration++)
        {
            // Fisher scoring for a log link, whose weights do not change. The first step is kept short, lest it overshoot.
            var maxScore = iteration == 0 ? MaxScore / 2 : MaxScore;
            for (var k = 0; k < working.Length; k++)
            {
                var score = Math.Abs(errors[k]) / (MeanAbsolute * hindcasts.Spreads[k] * Math.Exp(logFactors[k]));
                working[k] = weights[k] > 0 ? logFactors[k] + Math.Min(score, maxScore) - 1 : 0;
            }

            var coefficients = NormalEquations.Of(columns, working, weights, ..).Solve(penalties);
            Array.Clear(logFactors);
            NormalEquations.AddPredictions(columns, coefficients, logFactors, ..);
        }

        for (var k = 0; k < working.Length; k++)
        {
            working[k] = hindcasts.Spreads[k] * Math.Exp(Math.Clamp(logFactors[k], -MaxLogFactor, MaxLogFactor));
        }

        return working;
    }

    /// <summary>
    /// A constant, recent errors, the spread, smallness, the pace of common growth and size, each scaled to vary by about 1.
    /// </summary>
    private static List<double[]> Predictors(Hindcasts hindcasts, double[] errors)
    {
        var panel = hindcasts.Panel;
        var trends = panel.Trends;
        var (regional, common) = RecentErrors(hindcasts, errors);
        var typicalSpread = 0.2 * Math.Sqrt(1 + panel.Weeks(hindcasts.Horizon));
        return
        [
            panel.Table(_ => 1),
            regional,
            common,
            panel.Table(k => Math.Log(hindcasts.Spreads[k] / typicalSpread)),
            panel.Table(k => Math.Exp(-Math.Max(hindcasts.Centres[k], 0) / 2) * 3),
            panel.Table(k => Math.Min(Math.Abs(trends.CommonSlope[k / panel.Width]), 0.6) * 4),
            panel.Table(k => (hindcasts.Centres[k] - 4) / 2),
        ];
    }

    /// <summary>
    /// Tables of the log of recent errors' size against the size expected, in the region and in all, as known in each period.
    /// </summary>
    private static (double[] Regional, double[] Common) RecentErrors(Hindcasts hindcasts, double[] errors)
    {
        var panel = hindcasts.Panel;
        var regionGain = 1 - Math.Pow(0.5, panel.Weeks(1) / RegionHalfLifeWeeks);
        var commonGain = 1 - Math.Pow(0.5, panel.Weeks(1) / CommonHalfLifeWeeks);
        double[] byRegion = [.. Enumerable.Repeat(1.0, panel.Width)];
        var overall = 1.0;
        var regional = new double[errors.Length];
        var common = new double[errors.Length];
        for (var t = hindcasts.Horizon; t < panel.Periods; t++)
        {
            var excess = 0.0;
            for (var r = 0; r < panel.Width; r++)
            {
                var known = ((t - hindcasts.Horizon) * panel.Width) + r;
                if (double.IsFinite(errors[known]) && panel.Trends.Level[known] > Hindcasts.MinLevel)
                {
                    var score = Math.Min(Math.Abs(errors[known]) / (MeanAbsolute * hindcasts.Spreads[known]), MaxScore);
                    byRegion[r] += regionGain * (score - byRegion[r]);
                    excess += score - overall;
                }

                regional[(t * panel.Width) + r] = 2 * Math.Log(byRegion[r]);
            }

            overall += commonGain * excess / panel.Width;
            common.AsSpan(t * panel.Width, panel.Width).Fill(2 * Math.Log(overall));
        }

        return (regional, common);
    }
}
