using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Ensembles;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Vintages;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Ensembles;

/// <summary>The forecast of a total from those of its parts, allowing for any part that has none.</summary>
internal static class SummedTotal
{
    /// <summary>The total is compared with its parts over this many of the latest periods in which all are known.</summary>
    private const int ComparedPeriods = 8;

    /// <summary>Parts that leave out more than a fifth of the total say less about it than its own history does.</summary>
    private const double MaxRatio = 1.25;

    /// <summary>Null where the parts that have a forecast are too little of the total.</summary>
    public static RegionForecast? Of(
        Vintage parts, IReadOnlyList<RegionForecast?> forecasts, RegionHistory total, EnsembleOptions options, ulong seed)
    {
        if (parts.RatePer is not null || RegionTotal.Of(parts, forecasts, options, seed) is not { Paths: { } paths } sum)
        {
            return null;
        }

        var ratio = Ratio(total, [.. parts.Regions.Where((_, index) => forecasts[index] is not null)]);
        if (ratio is > MaxRatio or < 1 / MaxRatio)
        {
            return null;
        }

        if (ratio == 1)
        {
            return sum;
        }

        double[][] scaled = [.. paths.ByHorizon.Select(values => values.Select(value => Math.Round(value * ratio)).ToArray())];
        return new RegionForecast([.. scaled.Select(values => Estimate.Of([.. values]))]) { Paths = new SamplePaths(scaled) };
    }

    /// <summary>
    /// The total's recent counts over the parts'. Histories end together, so they are matched from the newest period back.
    /// </summary>
    private static double Ratio(RegionHistory total, IReadOnlyList<RegionHistory> parts)
    {
        var known = Enumerable.Range(1, Math.Min(total.Values.Length, parts[0].Values.Length))
            .Select(back => (Whole: total.Values[^back], Parts: CountTable.Sum(parts.Select(part => part.Values[^back]))))
            .Where(period => period is { Whole: not null, Parts: not null })
            .Take(ComparedPeriods)
            .ToList();

        // Adding one to each keeps the ratio at 1 where there are no counts to compare.
        return (1 + known.Sum(period => period.Whole!.Value)) / (1 + known.Sum(period => period.Parts!.Value));
    }
}
