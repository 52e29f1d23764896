using EpiFlow.Forecasts.Distributions;

namespace EpiFlow.Forecasts.Results;

/// <summary>
/// Bayesian model averaging. The weights are posterior probabilities only if every variant was fitted to the same data.
/// Classes and activity are left out, since one name can mean different things in two variants.
/// </summary>
internal static class ModelAverage
{
    /// <summary>The average with each variant weighted by its share of the evidence.</summary>
    public static ForecastResult ByEvidence(IReadOnlyList<ForecastResult> variants, IReadOnlyList<double> logEvidences) =>
        Of(variants, EvidenceWeights.Of(logEvidences));

    /// <summary>Mixes the series, the scenarios and the growth estimates that every variant has. The weights sum to 1.</summary>
    public static ForecastResult Of(IReadOnlyList<ForecastResult> variants, IReadOnlyList<double> weights)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Count, variants.Count);
        var paths = variants.Select(variant => variant.Paths).OfType<SamplePaths>().ToList();
        return new()
        {
            Paths = paths.Count == variants.Count ? PathMixture.Of(paths, weights) : null,
            Series = MixSeries(variants, variant => variant.Series),
            Scenarios =
            [
                .. Shared(variants, variant => variant.Scenarios, scenario => scenario.Name)
                    .Select(alike => new ScenarioForecast(alike[0].Name, MixSeries(alike, scenario => scenario.Series))),
            ],
            Growth =
            [
                .. Shared(variants, variant => variant.Growth, point => point.Day).Select(points => new GrowthEstimate(
                    points[0].Day,
                    Mix(points.Select(point => point.Reproduction)),
                    Mix(points.Select(point => point.Rate)),
                    Math.Min(1, points.Zip(weights, (point, weight) => point.ProbabilityGrowing * weight).Sum()))
                {
                    Overall = points.Any(point => point.Overall is not null)
                        ? Mix(points.Select(point => point.Overall ?? point.Reproduction))
                        : null,
                }),
            ],
        };

        List<SeriesEstimate> MixSeries<T>(IReadOnlyList<T> parts, Func<T, IEnumerable<SeriesEstimate>> series) =>
        [
            .. Shared(parts, series, point => (point.Kind, point.Series, point.Row, point.Day))
                .Select(points => points[0] with { Value = Mix(points.Select(point => point.Value)) }),
        ];

        Estimate Mix(IEnumerable<Estimate> estimates) => Mixture.Of([.. estimates.Zip(weights)]);
    }

    /// <summary>For each key that all the variants have, their items in the variants' order.</summary>
    private static IEnumerable<T[]> Shared<TVariant, T, TKey>(
        IReadOnlyList<TVariant> variants, Func<TVariant, IEnumerable<T>> items, Func<T, TKey> key) => variants
        .SelectMany(variant => items(variant).DistinctBy(key))
        .GroupBy(key, (_, group) => group.ToArray())
        .Where(group => group.Length == variants.Count);
}
