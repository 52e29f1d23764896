using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Forecasters;

/// <summary>Anything that forecasts a series from its vintage: a baseline, the pooled regression or a compartment model.</summary>
internal interface IForecaster
{
    /// <summary>What published files call it.</summary>
    string Name { get; }

    /// <summary>A forecast for each of the vintage's regions, in order; null where it has too little to go on.</summary>
    IReadOnlyList<RegionForecast?> Forecast(Vintage vintage, int horizons);
}
