using System.Numerics;
using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Inference.Series;

/// <summary>What one region's own history says of the ready-made model's parameters.</summary>
/// <param name="Support">For each draw of the design, its log-likelihood less the best, with older periods counting less.</param>
/// <param name="LogEvidence">The log density of the fitted counts after the first, averaged over the prior.</param>
internal sealed record SeriesFit(float[] Support, double LogEvidence)
{
    /// <summary>Changes whenever the same history would give another fit, so that a stored one is not reused.</summary>
    public const int Version = 2;

    private const double WindowWeeks = 104;
    private const double HalfLifeWeeks = 26;

    /// <summary>Fits a region, or gives null where it has no value at all. It reads neither other regions nor earlier releases.</summary>
    /// <param name="disease">The natural history.</param>
    /// <param name="vintage">Gives the origin, the periods and the units. Its regions are not read.</param>
    /// <param name="region">The history.</param>
    public static SeriesFit? Of(NaturalHistory disease, Vintage vintage, RegionHistory region)
    {
        var series = new CountSeries(vintage, region);
        if (!series.HasData)
        {
            return null;
        }

        var data = new SeriesData(disease, vintage, series);
        var start = Math.Max(data.First + 1, data.Periods - (int)(WindowWeeks * 7 / data.PeriodDays));
        var memory = (float)Math.Pow(0.5, data.PeriodDays / 7.0 / HalfLifeWeeks);
        List<float> support = [];
        List<double> logLikelihoods = [];
        foreach (var draws in SeriesParameters.Design.Chunk(Vector<float>.Count))
        {
            var filter = new SeriesFilter(data, draws);
            var discounted = Vector<float>.Zero;
            var total = Vector<float>.Zero;
            for (var t = data.First; t < data.Periods; t++)
            {
                var density = filter.Observe(t, 0);
                if (t >= start)
                {
                    discounted = (memory * discounted) + density;
                    total += density;
                }

                filter.AdvancePeriod();
            }

            support.AddRange(draws.Select((_, lane) => discounted[lane]));
            logLikelihoods.AddRange(draws.Select((_, lane) => (double)total[lane]));
        }

        var best = support.Max();
        var greatest = logLikelihoods.Max();
        var jacobian = series.Counts.Skip(start).Where(double.IsFinite).Sum(count => Math.Log(1 + count));
        var logEvidence = greatest + Math.Log(logLikelihoods.Average(value => Math.Exp(value - greatest))) - jacobian;
        return new SeriesFit([.. support.Select(value => MathF.Round(value - best, 2))], logEvidence);
    }
}
