using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Ensembles;

/// <summary>The headline forecast: the members' quantiles, averaged level by level on the scale of log(1 + count).</summary>
internal static class Ensemble
{
    public const string ModelName = "ensemble";

    /// <summary>A forecast for each of the vintage's regions, in order; null where no member has one.</summary>
    public static IReadOnlyList<EnsembleForecast?> Combine(
        Vintage vintage, IReadOnlyList<MemberForecasts> members, EnsembleOptions options, ulong seed)
    {
        var horizons = members.SelectMany(member => member.Regions).Max(forecast => forecast?.Horizons.Count) ?? 0;
        var weighting = new MemberWeights(vintage, members, options, horizons);
        var weights = Enumerable.Range(0, vintage.Regions.Count).Select(weighting.InRegion).ToList();
        var headlines = weights.Select((own, region) => own.Count == 0 ? null : Average(vintage, members, region, own)).ToList();
        var withPaths = new ErrorCopula(vintage, horizons, options.Paths, seed).AddPaths(vintage, headlines);
        return [.. withPaths.Select((headline, region) =>
            headline is null ? null : new EnsembleForecast(headline, ByName(weights[region])))];

        Dictionary<string, double[]> ByName(IReadOnlyList<double[]> byHorizon) =>
            members.Index().ToDictionary(member => member.Item.Name, member => byHorizon.Select(row => row[member.Index]).ToArray());
    }

    private static RegionForecast Average(
        Vintage vintage, IReadOnlyList<MemberForecasts> members, int region, IReadOnlyList<double[]> weights)
    {
        var series = new CountSeries(vintage, vintage.Regions[region]);
        return new RegionForecast([.. weights.Select((shares, h) =>
        {
            var logs = new double[Estimate.Levels.Count];
            foreach (var (member, share) in members.Zip(shares).Where(pair => pair.Second > 0))
            {
                var quantiles = member.Regions[region]!.Horizons[h].Quantiles;
                for (var q = 0; q < logs.Length; q++)
                {
                    logs[q] += share * Math.Log(1 + (Math.Max(quantiles[q], 0) / series.Unit));
                }
            }

            // The quantiles of a count are whole numbers.
            var values = logs.Select(log => (Math.Exp(log) - 1) * series.Unit);
            return QuantileFunction.Summarise([.. series.IsWhole ? values.Select(value => Math.Round(value)) : values]);
        })]);
    }
}
