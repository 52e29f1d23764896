using System.Numerics;
using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Inference.Series;

/// <summary>The ready-made model's forecasts from every period of every region, and what the regions then tell each other.</summary>
internal sealed class SeriesHindcasts
{
    /// <summary>How far a large region's forecast growth is drawn toward that of all regions.</summary>
    private const double Pull = 0.3;

    /// <summary>How much further a noisy region's is.</summary>
    private const double NoisyPull = 0.4;

    private const double Learn = 1;

    private readonly Panel _panel;

    /// <summary>Tables by horizon, from 0 for the filtered value.</summary>
    private readonly double[][] _centres;

    private readonly double[][] _spreads;

    public SeriesHindcasts(Panel panel, IReadOnlyList<SeriesData> regions, SharedPosteriors posteriors, int horizons)
    {
        _panel = panel;
        _centres = [.. Enumerable.Range(0, horizons + 1).Select(_ => new double[panel.Logs.Length])];
        _spreads = [.. Enumerable.Range(0, horizons + 1).Select(_ => new double[panel.Logs.Length])];
        for (var r = 0; r < regions.Count; r++)
        {
            Filter(r, regions[r], posteriors.Draws(r));
        }
    }

    public static double RevisionVariance(Shortfall shortfall, int age) => age < shortfall.Variances.Length ? shortfall.Variances[age] : 0;

    /// <summary>The hindcasts at one horizon, drawn toward the regions' common growth and corrected by the model's own record.</summary>
    public Hindcasts At(int horizon)
    {
        var now = _centres[0];
        double[] centres = [.. _centres[horizon]];
        var own = new double[centres.Length];
        var common = new double[centres.Length];
        var deviation = new double[centres.Length];
        var noisyDeviation = new double[centres.Length];
        var rise = new double[centres.Length];
        var residual = new double[centres.Length];
        var scale = 1 / Math.Sqrt(Math.Max(_panel.Weeks(horizon), 1));
        for (var t = 0; t < _panel.Periods; t++)
        {
            var growth = CommonGrowth(horizon, t, out var regions);
            for (var k = t * _panel.Width; k < (t + 1) * _panel.Width; k++)
            {
                if (double.IsFinite(centres[k]))
                {
                    var noisiness = _panel.Trends.Noise[k] / (_panel.Trends.Noise[k] + 0.04);
                    var gap = regions > 1 ? (Trends.Sensitivity(now[k]) * growth) - (centres[k] - now[k]) : 0;
                    common[k] = scale * Trends.Sensitivity(now[k]) * growth;
                    deviation[k] = scale * gap;
                    noisyDeviation[k] = scale * gap * (noisiness - 0.5);
                    centres[k] += (Pull + (NoisyPull * noisiness)) * gap;
                    rise[k] = scale * Math.Max(centres[k] - now[k], 0);
                    residual[k] = double.IsFinite(_panel.Logs[k]) ? Math.Clamp(_panel.Logs[k] - now[k], -1, 1) : 0;
                    own[k] = 0.15 * Trends.Sensitivity(now[k]);
                }
            }
        }

        var pulled = new Hindcasts(_panel, horizon, centres, _spreads[horizon]);
        Predictor[] predictors = [new(common, true), new(deviation, false), new(noisyDeviation, false), new(rise, true), new(residual, false), new(own, true)];
        return SeasonalErrors.Correct(Learn > 0 ? ErrorRegression.Correct(pulled, predictors) : pulled);
    }

    private double CommonGrowth(int horizon, int period, out int regions)
    {
        var sum = 0.0;
        var weights = 0.0;
        regions = 0;
        for (var k = period * _panel.Width; k < (period + 1) * _panel.Width; k++)
        {
            if (double.IsFinite(_centres[0][k]))
            {
                var sensitivity = Trends.Sensitivity(_centres[0][k]);
                var weight = sensitivity / (_panel.Trends.Noise[k] + 0.02);
                sum += weight * Math.Clamp(_centres[horizon][k] - _centres[0][k], -5, 5);
                weights += weight * sensitivity;
                regions++;
            }
        }

        return sum / weights;
    }

    private void Filter(int region, SeriesData data, IReadOnlyList<SeriesParameters> draws)
    {
        var predictions = new LanePrediction[_centres.Length];
        foreach (var lanes in draws.Chunk(Vector<float>.Count))
        {
            var filter = new SeriesFilter(data, lanes);
            for (var t = data.First; t < data.Periods; t++)
            {
                filter.Observe(t, RevisionVariance(_panel.Shortfalls[region], data.Periods - 1 - t), out _);
                predictions[0] = filter.Predict();
                filter.Forecast(predictions.AsSpan(1));
                for (var h = 0; h < predictions.Length; h++)
                {
                    for (var lane = 0; lane < lanes.Length; lane++)
                    {
                        double mean = predictions[h].Mean[lane];
                        _centres[h][(t * _panel.Width) + region] += mean / draws.Count;
                        _spreads[h][(t * _panel.Width) + region] += (predictions[h].Variance[lane] + (mean * mean)) / draws.Count;
                    }
                }

                filter.AdvancePeriod();
            }
        }

        // So far the spreads hold second moments of the mixture over draws.
        foreach (var (centres, spreads) in _centres.Zip(_spreads))
        {
            for (var k = region; k < centres.Length; k += _panel.Width)
            {
                centres[k] = k < data.First * _panel.Width ? double.NaN : centres[k];
                spreads[k] = Math.Sqrt(spreads[k] - (centres[k] * centres[k]));
            }
        }
    }
}
