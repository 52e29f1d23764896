using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Panels;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Hindcasting;

/// <summary>Turns a method's point forecasts at one horizon into quantiles, by the size and the shape of its own past errors.</summary>
internal sealed class QuantileCalibration
{
    /// <summary>The power of the count in which errors upward are measured.</summary>
    private const double Power = 0.3;

    private const double HalfLifeWeeks = 104;
    private const double RecordHalfLifeWeeks = 26;

    /// <summary>The weight of the Student t in the shape of errors, in weeks of all regions' errors.</summary>
    private const double PriorShapeWeeks = 20;

    /// <summary>A revision of the newest count moves the forecast by this multiple, since it changes the growth too.</summary>
    private const double RevisionGain = 1.2;

    private static readonly double[] PriorShape = [.. Estimate.Levels.Select(level => StudentT.InvCDF(0, Math.Sqrt(0.6), 5, level))];

    private readonly Hindcasts _hindcasts;
    private readonly double[] _errors;
    private readonly double[] _recordWeights;
    private readonly double[] _scales;
    private readonly double[] _shape;

    public QuantileCalibration(Hindcasts hindcasts)
    {
        _hindcasts = hindcasts;
        _errors = hindcasts.Errors();
        _recordWeights = hindcasts.Weights(_errors, RecordHalfLifeWeeks);
        var weights = hindcasts.Weights(_errors, HalfLifeWeeks);
        _scales = ErrorScales.Fit(hindcasts, _errors, weights);
        _shape = Shape(weights);
    }

    private RegionPanel Panel => _hindcasts.Panel;

    /// <summary>The forecast of one of the panel's regions, from a calibration for each horizon.</summary>
    public static RegionForecast Forecast(IReadOnlyList<QuantileCalibration> horizons, int region) =>
        new([.. horizons.Select(horizon => horizon.Forecast(region, shift: 0))])
        {
            Record = [.. horizons.Select(horizon => horizon.Record(region))],
        };

    /// <summary>The forecast from the last period, with a shift in log(1 + count).</summary>
    public Estimate Forecast(int region, double shift)
    {
        var last = ((Panel.Periods - 1) * Panel.Width) + region;
        var revision = RevisionGain * RevisionGain * Panel.Shortfalls[region].Variances[0];
        var scale = Math.Sqrt((_scales[last] * _scales[last]) + revision);
        var centre = _hindcasts.Centres[last] + shift;
        var period = Panel.Periods - 1 + _hindcasts.Horizon;
        return QuantileFunction.Summarise(
            [.. _shape.Select(score => Panel.Regions[region].ValueOf(centre + Compress(scale * score), period))]);
    }

    /// <summary>
    /// Errors upward are measured in a power of the count (Box and Cox), since a wide log-normal has an absurd upper tail.
    /// </summary>
    private static double Expand(double error) => error > 0 ? (Math.Exp(Power * error) - 1) / Power : error;

    private static double Compress(double deviation) => deviation > 0 ? Math.Log(1 + (Power * deviation)) / Power : deviation;

    private PastError Record(int region)
    {
        var sum = 0.0;
        var weights = 0.0;
        for (var k = region; k < _errors.Length; k += Panel.Width)
        {
            if (_recordWeights[k] > 0)
            {
                sum += _recordWeights[k] * Math.Min(Math.Abs(_errors[k]), 2);
                weights += _recordWeights[k];
            }
        }

        return new PastError(weights > 0 ? sum / weights : 0, Panel.Weeks(weights));
    }

    /// <summary>The weighted quantiles of scaled errors, drawn toward a Student t's while there are few.</summary>
    private double[] Shape(double[] weights)
    {
        int[] rows = [.. Enumerable.Range(0, weights.Length).Where(k => weights[k] > 0)];
        if (rows.Length == 0)
        {
            return PriorShape;
        }

        double[] scores = [.. rows.Select(k => Expand(_errors[k]) / _scales[k])];
        Array.Sort(scores, rows);
        var total = rows.Sum(k => weights[k]);
        var quantiles = new double[PriorShape.Length];
        var position = 0;
        var below = weights[rows[0]];
        for (var q = 0; q < quantiles.Length; q++)
        {
            while (below < Estimate.Levels[q] * total && position < rows.Length - 1)
            {
                below += weights[rows[++position]];
            }

            quantiles[q] = scores[position];
        }

        var weeks = total * Math.Min(Panel.Weeks(1), 1) / (Panel.Width + 3);
        var trust = weeks / (weeks + PriorShapeWeeks);

        // Past bias is a poor guide to the next, so only the shape about the median is kept.
        var median = quantiles[quantiles.Length / 2];
        return [.. quantiles.Zip(PriorShape, (seen, prior) => (trust * (seen - median)) + ((1 - trust) * prior))];
    }
}
