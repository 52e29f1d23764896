using EpiFlow.Forecasts.Panels;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>
/// Corrects a method by the errors that it made in all regions at the same time of other years. This learns holidays, school terms and
/// the shape of a season without a calendar. The share of an error that recurs is estimated from how well the years agree.
/// </summary>
internal static class SeasonalErrors
{
    /// <summary>A period counts half where its regions together tell this share of what one large, steady region would.</summary>
    private const double HalfWeight = 0.2;

    /// <summary>Another year counts half where its level was this far from this year's, in logs.</summary>
    private const double LevelWidth = 1;

    /// <summary>The correlation between two years' errors that is assumed before any are compared.</summary>
    private const double PriorCorrelation = 0.5;

    /// <summary>The weight of that assumption, in pairs of weeks.</summary>
    private const double PriorWeeks = 100;

    private const double MaxCorrelation = 0.8;
    private const double BandwidthDays = 4;

    /// <summary>No year's error counts as more than this many of the method's own standard deviations.</summary>
    private const double MaxScore = 2.5;

    public static Hindcasts Correct(Hindcasts hindcasts)
    {
        var panel = hindcasts.Panel;
        var common = CommonErrors(hindcasts);
        var others = Enumerable.Range(0, panel.Periods).Select(t => InOtherYears(panel, common, t)).ToList();
        var correlation = Correlation(panel, common, others);
        double[] centres = [.. hindcasts.Centres];
        for (var t = 0; t < panel.Periods; t++)
        {
            // The best linear predictor of one of several equally correlated errors from the rest.
            var shift = correlation * others[t].Sum / (1 - correlation + (correlation * others[t].Years));
            for (var k = t * panel.Width; k < (t + 1) * panel.Width; k++)
            {
                centres[k] += shift * Trends.Sensitivity(centres[k]);
            }
        }

        return hindcasts with { Centres = centres };
    }

    /// <summary>
    /// By period, the regions' mean error, and a weight from 0 to 1 that is small where there were few counts to show it.
    /// </summary>
    private static (double Error, double Weight)[] CommonErrors(Hindcasts hindcasts)
    {
        var panel = hindcasts.Panel;
        var errors = hindcasts.Errors();
        var common = new (double Error, double Weight)[hindcasts.Scored];
        for (var t = 0; t < common.Length; t++)
        {
            var sum = 0.0;
            var weights = 0.0;
            for (var k = t * panel.Width; k < (t + 1) * panel.Width; k++)
            {
                if (double.IsFinite(errors[k]))
                {
                    var limit = MaxScore * hindcasts.Spreads[k];
                    var weight = Math.Pow(Trends.Sensitivity(panel.Trends.Level[k]), 2) * (1 - panel.Trends.Noisiness(k));
                    sum += weight * Math.Clamp(errors[k], -limit, limit);
                    weights += weight;
                }
            }

            common[t] = weights > 0 ? (sum / weights, weights / (weights + HalfWeight)) : (0, 0);
        }

        return common;
    }

    /// <summary>The sum over other years of the error near this period's date, and the number of years that it stands for.</summary>
    private static (double Sum, double Years) InOtherYears(RegionPanel panel, (double Error, double Weight)[] common, int period)
    {
        var year = RegionPanel.YearDays / panel.PeriodDays;
        var bandwidth = Math.Max(BandwidthDays / panel.PeriodDays, 0.5);
        var sum = 0.0;
        var years = 0.0;
        for (var lag = -(int)(period / year) - 1; period + (lag * year) < common.Length; lag++)
        {
            var centre = period + (lag * year);
            var last = Math.Min((int)Math.Floor(centre + (3 * bandwidth)), common.Length - 1);
            for (var t = Math.Max((int)Math.Ceiling(centre - (3 * bandwidth)), 0); t <= last; t++)
            {
                if (Math.Abs(t - period) < year / 2)
                {
                    continue;
                }

                var levelGap = (panel.Trends.MeanLevel[t] - panel.Trends.MeanLevel[period]) / LevelWidth;
                var weight = common[t].Weight * Normal.PDF(centre, bandwidth, t) / (1 + (levelGap * levelGap));
                sum += weight * common[t].Error;
                years += weight;
            }
        }

        return (sum, years);
    }

    private static double Correlation(RegionPanel panel, (double Error, double Weight)[] common, List<(double Sum, double Years)> others)
    {
        var products = 0.0;
        var squares = 0.0;
        var pairs = 0.0;
        for (var t = 0; t < common.Length; t++)
        {
            products += common[t].Weight * common[t].Error * others[t].Sum;
            squares += common[t].Weight * common[t].Error * common[t].Error * others[t].Years;
            pairs += common[t].Weight * others[t].Years / 2;
        }

        var weeks = Math.Min(panel.Weeks(pairs), pairs);
        var seen = squares > 0 ? products / squares : 0;
        return Math.Clamp(((weeks * seen) + (PriorWeeks * PriorCorrelation)) / (weeks + PriorWeeks), 0, MaxCorrelation);
    }
}
