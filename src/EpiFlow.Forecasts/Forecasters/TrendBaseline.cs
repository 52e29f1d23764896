using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Vintages;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>
/// The baseline that carries on the growth of the last two periods, with log-normal errors. Growth from zero has no rate, so the
/// median then stays level.
/// </summary>
internal sealed class TrendBaseline : IForecaster
{
    private const double LogSdPerPeriod = 0.2;

    public string Name => "trend";

    public IReadOnlyList<RegionForecast?> Forecast(Vintage vintage, int horizons) =>
        [.. vintage.Regions.Select(region => Forecast(region.Values, horizons))];

    private static RegionForecast? Forecast(double?[] values, int horizons)
    {
        if (values is not [.., { } earlier, _, { } last])
        {
            return null;
        }

        var start = Math.Max(last, 0);
        var ratio = earlier > 0 && last > 0 ? last / earlier : 1;
        return new RegionForecast([.. Enumerable.Range(1, horizons).Select(horizon =>
            LogNormal(start * Math.Pow(ratio, horizon / 2.0), LogSdPerPeriod * horizon))]);
    }

    private static Estimate LogNormal(double median, double sd) =>
        new(median * Math.Exp(sd * sd / 2), [.. Estimate.Levels.Select(level => median * Math.Exp(Normal.InvCDF(0, sd, level)))]);
}
