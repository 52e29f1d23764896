using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Pooled;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Ensembles;

/// <summary>
/// The weight of each member. They start equal, except that the pooled regression earns its share as history gathers for it to learn
/// from. Members that have a record then gain or lose by their errors in all regions.
/// </summary>
internal sealed class MemberWeights
{
    /// <summary>Added to every weight, so that a member with none still serves where no other can.</summary>
    private const double LastResort = 1e-30;

    /// <summary>A member with errors 10% smaller than another's gets this power of 1.1 times its weight.</summary>
    private const double Sharpness = 4;

    /// <summary>A record of this many weeks counts half.</summary>
    private const double HalfTrustWeeks = 10;

    /// <summary>With this much history, the pooled regression has half of its share.</summary>
    private const double HalfLearntWeeks = 20;

    private readonly IReadOnlyList<MemberForecasts> _members;
    private readonly double[][] _byHorizon;

    public MemberWeights(Vintage vintage, IReadOnlyList<MemberForecasts> members, EnsembleOptions options, int horizons)
    {
        _members = members;
        _byHorizon = [.. Enumerable.Range(0, horizons).Select(h => options.Weights is { } given
            ? [.. members.Select(member => given.GetValueOrDefault(member.Name))]
            : ByRecord(vintage, h))];
    }

    /// <summary>The members' shares at each horizon that any of them forecasts there. One that stands alone has it all.</summary>
    public IReadOnlyList<double[]> InRegion(int region) => [.. _byHorizon
        .Select((weights, h) => _members.Select((member, m) => Answers(member.Regions[region], h) ? weights[m] + LastResort : 0).ToArray())
        .TakeWhile(weights => weights.Sum() > 0)
        .Select(weights => weights.Select(weight => Math.Round(weight / weights.Sum(), 12)).ToArray())];

    private static bool Answers(RegionForecast? forecast, int h) =>
        h < forecast?.Horizons.Count && forecast.Horizons[h].Quantiles.All(double.IsFinite);

    private double[] ByRecord(Vintage vintage, int h)
    {
        var history = vintage.Regions.Max(region => region.Values.Count(value => value > 0)) * vintage.PeriodDays / 7.0;
        double[] weights =
            [.. _members.Select(member => member.Name == PooledForecaster.ModelName ? history / (history + HalfLearntWeeks) : 1)];
        var judged = _members.Where(member => member.Regions.Any(forecast => forecast?.Record is not null)).ToList();
        var regions = Enumerable.Range(0, vintage.Regions.Count)
            .Where(r => judged.TrueForAll(member => member.Regions[r]?.Record?.ElementAtOrDefault(h) is { Weeks: > 0, MeanAbsolute: > 0 }))
            .OrderBy(r => vintage.Regions[r].Code, StringComparer.Ordinal).ToList();
        if (judged.Count < 2 || regions.Count == 0)
        {
            return weights;
        }

        var records = judged.ToDictionary(member => member.Name, member => regions.ConvertAll(r => member.Regions[r]!.Record![h]));
        var weeks = Enumerable.Range(0, regions.Count).Average(ShortestRecord);
        var logErrors = records.ToDictionary(member => member.Key, member => MeanLogError(member.Value));
        var typical = logErrors.Values.Average();
        var power = Sharpness * weeks / (weeks + HalfTrustWeeks);
        return [.. weights.Select((weight, m) =>
            weight * Math.Exp(power * (typical - logErrors.GetValueOrDefault(_members[m].Name, typical))))];

        double ShortestRecord(int region) => records.Values.Min(record => record[region].Weeks);

        static double MeanLogError(List<PastError> record) => record.Average(error => Math.Log(error.MeanAbsolute));
    }
}
