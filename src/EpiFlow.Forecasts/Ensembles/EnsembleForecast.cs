using EpiFlow.Forecasts.Forecasters;

namespace EpiFlow.Forecasts.Ensembles;

/// <summary>One forecaster's part in an ensemble.</summary>
/// <param name="Name">What published files call it.</param>
/// <param name="Regions">Its forecast of each of the vintage's regions, in order; null where it has none.</param>
internal sealed record MemberForecasts(string Name, IReadOnlyList<RegionForecast?> Regions);

/// <summary>The ensemble's forecast of one region.</summary>
/// <param name="Headline">Its quantiles and sample paths.</param>
/// <param name="Weights">For every member, its weight at each horizon. They add up to 1, and a member with no forecast has 0.</param>
internal sealed record EnsembleForecast(RegionForecast Headline, IReadOnlyDictionary<string, double[]> Weights);
