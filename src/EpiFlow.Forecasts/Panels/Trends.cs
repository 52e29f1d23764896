namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// The level, growth and noise of every region in every period, on the scale of log(1 + count), each from data up to that period.
/// Growth is split into what all regions share and what is a region's own, so that a small region borrows the trend of the rest.
/// </summary>
internal sealed class Trends
{
    private const double HalfNoise = 0.04;
    private const double CommonSlopeSd = 0.1;
    private const double OwnSlopeSd = 0.05;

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
        Noise = NoiseVariances.Of(logs, width, _weeks);
        CommonLevel = new double[periods];
        CommonSlope = new double[periods];
        var changes = FilterCommon(logs);
        for (var r = 0; r < width; r++)
        {
            FilterRegion(logs, r, changes);
        }

        MeanLevel = [.. Level.Chunk(Math.Max(width, 1)).Select(period => period.Where(double.IsFinite).DefaultIfEmpty().Average())];
    }

    /// <summary>A table of the level without its noise; NaN before a region's first value.</summary>
    public double[] Level { get; }

    /// <summary>A table of weekly growth beyond the common growth.</summary>
    public double[] OwnSlope { get; }

    /// <summary>A table of the variance of a value about its level.</summary>
    public double[] Noise { get; }

    /// <summary>By period, the regions' mean level.</summary>
    public double[] MeanLevel { get; }

    /// <summary>By period, the sum of the common changes so far.</summary>
    public double[] CommonLevel { get; }

    /// <summary>By period, the weekly growth that regions share.</summary>
    public double[] CommonSlope { get; }

    /// <summary>How far log(1 + count) moves when the log of the count moves by 1. Near zero, growth does not show.</summary>
    public static double Sensitivity(double level) => 1 - (0.9 * Math.Exp(-Math.Max(level, 0)));

    /// <summary>The weeks of today's growth that add up over some weeks, when a share of it is left after each.</summary>
    private static double FadingSum(double persistence, double weeks) =>
        persistence * (1 - Math.Pow(persistence, weeks)) / (1 - persistence);

    /// <summary>From 0, for an entry of a table whose value can be taken as it stands, to 1 for one that is all noise.</summary>
    public double Noisiness(int entry) => Noise[entry] / (Noise[entry] + HalfNoise);

    /// <summary>A table of the simplest sound forecast from each period: the level, with its growth carried on and fading.</summary>
    public double[] Extrapolate(int horizon)
    {
        var common = FadingSum(Persistence, horizon * _weeks);
        var own = FadingSum(OwnPersistence, horizon * _weeks);
        var forecasts = new double[Level.Length];
        for (var k = 0; k < forecasts.Length; k++)
        {
            // The faster a rise, the less of it lasts.
            var slope = CommonSlope[k / _width] / (1 + Math.Max(CommonSlope[k / _width], 0));
            forecasts[k] = Math.Max(Level[k] + (common * Sensitivity(Level[k]) * slope) + (own * OwnSlope[k]), 0);
        }

        return forecasts;
    }

    /// <summary>The common change in a period is the regions' mean change, weighted by precision, with outliers drawn in.</summary>
    private double[] FilterCommon(double[] logs)
    {
        var changes = new double[CommonSlope.Length];
        var filter = new DampedTrend(0, NoiseVariances.Base / 4, CommonSlopeSd);
        var index = 0.0;
        var before = logs[..Math.Min(_width, logs.Length)];
        for (var t = 1; t < changes.Length; t++)
        {
            filter.Advance(_weeks, 0);
            var rough = MeanChange(logs, t, before, centre: 0, maxScore: double.PositiveInfinity).Change;
            var (change, noise) = MeanChange(logs, t, before, rough, maxScore: 2);
            if (double.IsFinite(change))
            {
                filter.Observe(index + change, noise);
            }
            else
            {
                change = filter.Level - index;
            }

            // A region with no value is taken to move with the rest, so that its next one still gives a change.
            index += change;
            for (var r = 0; r < _width; r++)
            {
                before[r] = logs[(t * _width) + r] is var log && double.IsFinite(log) ? log : before[r] + (Sensitivity(before[r]) * change);
            }

            CommonLevel[t] = filter.Level;
            CommonSlope[t] = filter.Slope;
            changes[t] = CommonLevel[t] - CommonLevel[t - 1];
        }

        return changes;
    }

    private (double Change, double Noise) MeanChange(double[] logs, int period, double[] before, double centre, double maxScore)
    {
        var sum = 0.0;
        var weights = 0.0;
        var noise = 0.0;
        for (var k = period * _width; k < (period + 1) * _width; k++)
        {
            var change = logs[k] - before[k % _width];
            if (double.IsFinite(change))
            {
                var sensitivity = Sensitivity((logs[k] + before[k % _width]) / 2);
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
