using System.Numerics;
using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;

namespace EpiFlow.Inference.Series;

/// <summary>The ready-made model's forecasts from every period of every region, and what the regions then tell each other.</summary>
internal sealed class SeriesHindcasts
{
    /// <summary>How far a large region's forecast growth is drawn toward that of all regions.</summary>
    private const double Pull = 0.45;

    /// <summary>How much further a noisy region's is.</summary>
    private const double NoisyPull = 0.4;

    private const double BiasScale = 0.15;

    /// <summary>The variance of true growth between regions, which keeps the largest from speaking for all.</summary>
    private const double GrowthVariance = 0.02;

    private readonly RegionPanel _panel;

    /// <summary>Tables by horizon, from 0 for the filtered value.</summary>
    private readonly double[][] _centres;

    private readonly double[][] _spreads;

    public SeriesHindcasts(RegionPanel panel, IReadOnlyList<SeriesData> regions, SharedPosteriors posteriors, int horizons)
    {
        _panel = panel;
        _centres = [.. Enumerable.Range(0, horizons + 1).Select(_ => new double[panel.Logs.Length])];
        _spreads = [.. Enumerable.Range(0, horizons + 1).Select(_ => new double[panel.Logs.Length])];
        for (var r = 0; r < regions.Count; r++)
        {
            Filter(r, regions[r], posteriors.Draws(r));
        }
    }

    /// <summary>The hindcasts at one horizon, drawn toward the regions' common growth and corrected by the model's own record.</summary>
    public Hindcasts At(int horizon)
    {
        var now = _centres[0];
        double[] centres = [.. _centres[horizon]];
        double[] commonGrowth = [.. Enumerable.Range(0, _panel.Periods).Select(period => CommonGrowth(horizon, period))];
        var common = Table(k => Trends.Sensitivity(now[k]) * commonGrowth[k / _panel.Width]);
        var gap = Table(k => common[k] - (centres[k] - now[k]));
        for (var k = 0; k < centres.Length; k++)
        {
            centres[k] += (Pull + (NoisyPull * _panel.Trends.Noisiness(k))) * gap[k];
        }

        // The record says how much of the common growth, a region's gap from it and any rise came true, and what the filter left out.
        var scale = 1 / Math.Sqrt(Math.Max(_panel.Weeks(horizon), 1));
        Predictor[] predictors =
        [
            new(Table(k => scale * common[k]), IsCommon: true),
            new(Table(k => scale * gap[k]), IsCommon: false),
            new(Table(k => scale * gap[k] * (_panel.Trends.Noisiness(k) - 0.5)), IsCommon: false),
            new(Table(k => scale * Math.Max(centres[k] - now[k], 0)), IsCommon: true),
            new(Table(k => Math.Clamp(_panel.Logs[k] - now[k], -1, 1)), IsCommon: false),
            new(Table(k => BiasScale * Trends.Sensitivity(now[k])), IsCommon: true),
        ];
        var pulled = new Hindcasts(_panel, horizon, centres, _spreads[horizon]);
        return SeasonalErrors.Correct(ErrorRegression.Correct(pulled, predictors));

        double[] Table(Func<int, double> value) => _panel.Table(value);
    }

    private double CommonGrowth(int horizon, int period)
    {
        var sum = 0.0;
        var weights = 0.0;
        for (var k = period * _panel.Width; k < (period + 1) * _panel.Width; k++)
        {
            if (double.IsFinite(_centres[0][k]))
            {
                var sensitivity = Trends.Sensitivity(_centres[0][k]);
                var weight = sensitivity / (_panel.Trends.Noise[k] + GrowthVariance);
                sum += weight * (_centres[horizon][k] - _centres[0][k]);
                weights += weight * sensitivity;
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
                filter.Observe(t, _panel.Shortfalls[region].VarianceAt(data.Periods - 1 - t));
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
