using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Inference.Series;

/// <summary>
/// The ready-made compartment model as a forecaster. It averages over parameter sets, and is published as <c>average</c>.
/// </summary>
/// <param name="disease">The natural history.</param>
/// <param name="fits">Each region's fit, in the vintage's order, where they were made beforehand. Otherwise it makes them.</param>
internal sealed class SeriesForecaster(NaturalHistory disease, IReadOnlyList<SeriesFit?>? fits = null) : IForecaster
{
    public string Name => "average";

    public IReadOnlyList<RegionForecast?> Forecast(Vintage vintage, int horizons) => Analyse(vintage, horizons).Forecasts;

    /// <summary>The forecasts, and the means to ask for more about any region.</summary>
    public SeriesAnalysis Analyse(Vintage vintage, int horizons) =>
        new(disease, vintage, fits ?? [.. vintage.Regions.Select(region => SeriesFit.Of(disease, vintage, region))], horizons);
}
