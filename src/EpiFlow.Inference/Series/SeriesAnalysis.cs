using System.Numerics;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Inference.Series;

/// <summary>The ready-made model over all regions of a vintage. Regions are numbered as the vintage lists them.</summary>
internal sealed class SeriesAnalysis
{
    private readonly RegionPanel _panel;
    private readonly IReadOnlyList<SeriesFit?> _fits;
    private readonly IReadOnlyList<SeriesData> _regions;
    private readonly SharedPosteriors _posteriors;
    private readonly IReadOnlyList<QuantileCalibration> _calibrations = [];
    private readonly Dictionary<int, int> _columns;

    public SeriesAnalysis(NaturalHistory disease, Vintage vintage, IReadOnlyList<SeriesFit?> fits, int horizons)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(fits.Count, vintage.Regions.Count);
        _fits = fits;
        _panel = new RegionPanel(vintage);
        _columns = _panel.Positions.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        _regions = [.. _panel.Regions.Select(series => new SeriesData(disease, vintage, series))];
        _posteriors = new SharedPosteriors([.. _panel.Positions.Select(position => fits[position])]);
        if (_panel.Width > 0)
        {
            var hindcasts = new SeriesHindcasts(_panel, _regions, _posteriors, horizons);
            _calibrations = [.. Enumerable.Range(1, horizons).Select(horizon => new QuantileCalibration(hindcasts.At(horizon)))];
        }

        Forecasts = _panel.InVintageOrder(column => QuantileCalibration.Forecast(_calibrations, column));
    }

    /// <summary>Null for a region with no value at all.</summary>
    public IReadOnlyList<RegionForecast?> Forecasts { get; }

    /// <summary>What reports say of a region besides its forecast; null where it has no value at all.</summary>
    public SeriesDetails? Details(int region)
    {
        if (!_columns.TryGetValue(region, out var column))
        {
            return null;
        }

        var smoother = new SeriesSmoother(_regions[column], _posteriors.Draws(column), _panel.Shortfalls[column]);
        var parameters = ParameterEstimates.Of(_regions[column], _posteriors.Weights(column));
        return new SeriesDetails(parameters, smoother.Fitted(), smoother.Nowcast(), smoother.Growth(), _fits[region]?.LogEvidence)
        {
            Completeness = [.. _panel.Shortfalls[column].LogFactors.Select(factor => Math.Exp(-factor))],
        };
    }

    /// <summary>The region's forecast, moved by as much as a scenario moves the model's; null where it has no value at all.</summary>
    public RegionForecast? Under(SeriesScenario scenario, int region)
    {
        if (!_columns.TryGetValue(region, out var column))
        {
            return null;
        }

        var data = _regions[column];
        var draws = _posteriors.Draws(column);
        var shifts = new double[_calibrations.Count];
        var unchanged = new LanePrediction[shifts.Length];
        var changed = new LanePrediction[shifts.Length];
        foreach (var lanes in draws.Chunk(Vector<float>.Count))
        {
            var filter = new SeriesFilter(data, lanes);
            for (var t = data.First; t < data.Periods; t++)
            {
                filter.Observe(t, _panel.Shortfalls[column].VarianceAt(data.Periods - 1 - t));
                if (t < data.Periods - 1)
                {
                    filter.AdvancePeriod();
                }
            }

            filter.Forecast(unchanged);
            filter.Forecast(changed, scenario);
            for (var h = 0; h < shifts.Length; h++)
            {
                for (var lane = 0; lane < lanes.Length; lane++)
                {
                    shifts[h] += (changed[h].Mean[lane] - unchanged[h].Mean[lane]) / (double)draws.Count;
                }
            }
        }

        return new RegionForecast([.. _calibrations.Zip(shifts, (calibration, shift) => calibration.Forecast(column, shift))]);
    }
}
