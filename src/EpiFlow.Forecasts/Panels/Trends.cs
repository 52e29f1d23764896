namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// The level, growth and noise of every region in every period, on the scale of log(1 + count), each from data up to that period.
/// Growth is split into what all regions share and what is a region's own, so that a small region borrows the trend of the rest.
/// </summary>
internal sealed class Trends
{
    private const double CommonSlopeSd = 0.08;
    private const double OwnSlopeSd = 0.05;

    /// <summary>The variance of a large count's noise in logs, before a region's own dispersion multiplies it.</summary>
    private const double BaseNoise = 0.005;

    private const double DispersionHalfLifeWeeks = 10;

    /// <summary>The variance of true weekly growth between regions, which keeps the largest from speaking for all.</summary>
    private const double GrowthVariance = 0.03;

    /// <summary>The share of growth that is left a week later, in <see cref="Extrapolate"/>.</summary>
    private const double Persistence = 0.75;

    private const double OwnPersistence = 0.6;

    private readonly int _width;
    private readonly double _weeks;

    public Trends(double[] logs, int width, int periodDays)
    {
        _width = width;
        _weeks = periodDays / 7.0;
        var periods = logs.Length / Math.Max(width, 1);
        Level = new double[logs.Length];
        OwnSlope = new double[logs.Length];
        Noise = new double[logs.Length];
        CommonLevel = new double[periods];
        CommonSlope = new double[periods];
        for (var r = 0; r < width; r++)
        {
            MeasureNoise(logs, r);
        }

        var changes = FilterCommon(logs);
        for (var r = 0; r < width; r++)
        {
            FilterRegion(logs, r, changes);
        }
    }

    /// <summary>A table of the level without its noise; NaN before a region's first value.</summary>
    public double[] Level { get; }

    /// <summary>A table of weekly growth beyond the common growth.</summary>
    public double[] OwnSlope { get; }

    /// <summary>A table of the variance of a value about its level.</summary>
    public double[] Noise { get; }

    /// <summary>By period, the sum of the common changes so far.</summary>
    public double[] CommonLevel { get; }

    /// <summary>By period, the weekly growth that regions share.</summary>
    public double[] CommonSlope { get; }

    /// <summary>How far log(1 + count) moves when the log of the count moves by 1. Near zero, growth does not show.</summary>
    public static double Sensitivity(double level) => 1 - (0.9 * Math.Exp(-Math.Max(level, 0)));

    /// <summary>The weeks of today's growth that add up over some weeks, when a share of it is left after each.</summary>
    public static double FadingSum(double persistence, double weeks) => persistence * (1 - Math.Pow(persistence, weeks)) / (1 - persistence);

    /// <summary>A table of the simplest sound forecast from each period: the level, with its growth carried on and fading.</summary>
    public double[] Extrapolate(int horizon)
    {
        var common = FadingSum(Persistence, horizon * _weeks);
        var own = FadingSum(OwnPersistence, horizon * _weeks);
        var forecasts = new double[Level.Length];
        for (var k = 0; k < forecasts.Length; k++)
        {
            forecasts[k] = Math.Max(Level[k] + (common * Sensitivity(Level[k]) * CommonSlope[k / _width]) + (own * OwnSlope[k]), 0);
        }

        return forecasts;
    }

    /// <summary>Second differences of independent noise have six times its variance, and a steady trend adds nothing to them.</summary>
    private void MeasureNoise(double[] logs, int region)
    {
        var memory = Math.Pow(0.5, Math.Min(_weeks, 1) / DispersionHalfLifeWeeks);
        var sum = 2.0;
        var weight = 2.0;
        var level = 0.0;
        for (var k = region; k < logs.Length; k += _width)
        {
            var before = k >= _width ? logs[k - _width] : double.NaN;
            level = double.IsNaN(logs[k]) ? level : double.IsNaN(before) ? logs[k] : (logs[k] + before) / 2;
            var expected = CountSeries.PoissonVariance(Math.Exp(level) - 1) + BaseNoise;
            if (k >= 2 * _width && logs[k] - (2 * before) + logs[k - (2 * _width)] is var second && double.IsFinite(second) && level > 0)
            {
                var score = Math.Abs(second) / Math.Sqrt(6 * expected * 2 / Math.PI);
                sum = (memory * sum) + Math.Min(score, 4 * Math.Max(sum / weight, 1));
                weight = (memory * weight) + 1;
            }

            Noise[k] = expected * Math.Max(Math.Pow(sum / weight, 2), 0.25);
        }
    }

    /// <summary>The common change in a period is the regions' mean change, weighted by precision, with outliers drawn in.</summary>
    private double[] FilterCommon(double[] logs)
    {
        var changes = new double[CommonSlope.Length];
        var filter = new DampedTrend(0, BaseNoise / 4, CommonSlopeSd);
        var index = 0.0;
        for (var t = 1; t < changes.Length; t++)
        {
            filter.Advance(_weeks, 0);
            var (change, _) = MeanChange(logs, t, 0, double.PositiveInfinity);
            (change, var noise) = MeanChange(logs, t, change, 2);
            if (double.IsFinite(change))
            {
                index += change;
                filter.Observe(index, noise);
            }
            else
            {
                index = filter.Level;
            }

            CommonLevel[t] = filter.Level;
            CommonSlope[t] = filter.Slope;
            changes[t] = CommonLevel[t] - CommonLevel[t - 1];
        }

        return changes;
    }

    private (double Change, double Noise) MeanChange(double[] logs, int period, double centre, double maxScore)
    {
        var sum = 0.0;
        var weights = 0.0;
        var noise = 0.0;
        for (var k = period * _width; k < (period + 1) * _width; k++)
        {
            var change = logs[k] - logs[k - _width];
            if (double.IsFinite(change))
            {
                var sensitivity = Sensitivity((logs[k] + logs[k - _width]) / 2);
                var variance = (2 * Noise[k]) + (GrowthVariance * _weeks);
                var limit = maxScore * Math.Sqrt(variance);
                var weight = sensitivity / variance;
                sum += weight * ((sensitivity * centre) + Math.Clamp(change - (sensitivity * centre), -limit, limit));
                weights += weight * sensitivity;
                noise += weight * weight * Noise[k];
            }
        }

        return (sum / weights, noise / (weights * weights));
    }

    private void FilterRegion(double[] logs, int region, double[] commonChanges)
    {
        DampedTrend? filter = null;
        for (var k = region; k < logs.Length; k += _width)
        {
            filter?.Advance(_weeks, Sensitivity(filter.Level) * commonChanges[k / _width]);
            if (double.IsFinite(logs[k]))
            {
                filter?.Observe(logs[k], Noise[k]);
                filter ??= new DampedTrend(logs[k], Noise[k], OwnSlopeSd);
            }

            Level[k] = Math.Max(filter?.Level ?? double.NaN, 0);
            OwnSlope[k] = filter?.Slope ?? 0;
        }
    }
}
