using System.Numerics.Tensors;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Ensembles;

/// <summary>The total over regions, added up path by path. Independent draws would be far too narrow, since regions err together.</summary>
internal static class RegionTotal
{
    /// <summary>
    /// The total of the regions that have a forecast, by any forecaster: their sum, or for rates their mean weighted by population.
    /// It is null where none has one, or where a rate's population is unknown.
    /// </summary>
    public static RegionForecast? Of(Vintage vintage, IReadOnlyList<RegionForecast?> forecasts, EnsembleOptions options, ulong seed)
    {
        var included = Enumerable.Range(0, forecasts.Count).Where(k => forecasts[k] is not null)
            .OrderBy(k => vintage.Regions[k].Code, StringComparer.Ordinal).ToList();
        if (included.Count == 0 || (vintage.RatePer is not null && included.Exists(k => vintage.Regions[k].Population is not > 0)))
        {
            return null;
        }

        var horizons = included.Max(k => forecasts[k]!.Horizons.Count);
        var paths = included.Select(k => forecasts[k]!.Paths?.ByHorizon[0].Length).Max() ?? options.Paths;
        if (included.Exists(k => forecasts[k]!.Paths is null))
        {
            forecasts = new ErrorCopula(vintage, horizons, paths, seed).AddPaths(vintage, forecasts);
        }

        var population = included.Sum(k => vintage.Regions[k].Population ?? 0);
        double[][] sums = [.. Enumerable.Range(0, included.Min(k => forecasts[k]!.Horizons.Count)).Select(_ => new double[paths])];
        foreach (var k in included)
        {
            var weight = vintage.RatePer is null ? 1 : vintage.Regions[k].Population!.Value / population;
            foreach (var (sum, values) in sums.Zip(forecasts[k]!.Paths!.ByHorizon))
            {
                TensorPrimitives.MultiplyAdd(values, weight, sum, sum);
            }
        }

        return new RegionForecast([.. sums.Select(sum => Estimate.Of([.. sum]))]) { Paths = new SamplePaths(sums) };
    }
}
