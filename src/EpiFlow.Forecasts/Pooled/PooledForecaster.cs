using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Hindcasting;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Pooled;

/// <summary>
/// For each horizon, one robust ridge regression over all regions and past periods. It learns what to add to a damped trend, so with
/// little history it is that trend. Its hindcasts leave their own stretch of time out of the fit, so their errors are honest.
/// </summary>
internal sealed class PooledForecaster : IForecaster
{
    public const string ModelName = "pooled";

    /// <summary>The standard deviation of a week's unforeseen change in logs, before the record corrects it.</summary>
    private const double WeeklySd = 0.13;

    /// <summary>The share of present growth that adds to it.</summary>
    private const double GrowthSd = 0.2;

    public string Name => ModelName;

    public IReadOnlyList<RegionForecast?> Forecast(Vintage vintage, int horizons)
    {
        var panel = new RegionPanel(vintage);
        if (panel.Width == 0)
        {
            return new RegionForecast?[vintage.Regions.Count];
        }

        var predictors = Predictors.Of(panel);
        var calibrations = Enumerable.Range(1, horizons)
            .Select(horizon => ErrorRegression.Correct(Extrapolate(panel, horizon), predictors))
            .Select(regressed => new QuantileCalibration(SeasonalErrors.Correct(regressed)))
            .ToList();
        return panel.InVintageOrder(region => QuantileCalibration.Forecast(calibrations, region));
    }

    /// <summary>The damped trend, with a spread that grows with noise, growth and the time since a region's last value.</summary>
    public static Hindcasts Extrapolate(RegionPanel panel, int horizon)
    {
        var trends = panel.Trends;
        var centres = trends.Extrapolate(horizon);
        var spreads = new double[centres.Length];
        var silent = new int[panel.Width];
        for (var k = 0; k < spreads.Length; k++)
        {
            var r = k % panel.Width;
            silent[r] = double.IsNaN(panel.Logs[k]) ? silent[r] + 1 : 0;
            var weeks = panel.Weeks(horizon + silent[r]);
            var growth = GrowthSd * (trends.CommonSlope[k / panel.Width] + trends.OwnSlope[k]);
            var drift = ((WeeklySd * WeeklySd) + (growth * growth)) * weeks * Math.Sqrt(Math.Min(weeks, 8));
            spreads[k] = Math.Sqrt((1.5 * trends.Noise[k]) + Math.Min(drift * Trends.Sensitivity(centres[k]), 4));
        }

        return new Hindcasts(panel, horizon, centres, spreads);
    }
}
