using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Tests.Forecasters;

public sealed class BaselineTests
{
    [Fact]
    public void The_flat_baseline_walks_by_past_steps_either_way_and_stops_at_zero()
    {
        var walk = Flat([5, 15], horizons: 2);
        Assert.Equal([5, 15, 25], Spread(walk[0]));
        Assert.Equal([0, 15, 35], Spread(walk[1]));

        static double[] Spread(Estimate estimate) => [estimate.At(0.05), estimate.At(0.5), estimate.At(0.95)];
    }

    [Fact]
    public void A_long_flat_walk_tends_to_a_normal_distribution()
    {
        double?[] totals = [.. Enumerable.Range(0, 21).Select(k => 10_000.0 + (k * k))];
        var variance = Enumerable.Range(0, 20).Average(k => Math.Pow((2 * k) + 1, 2));
        var width = Flat(totals, horizons: 12)[^1].At(0.95) - totals[^1]!.Value;
        Assert.Equal(1, width / (1.6449 * Math.Sqrt(12 * variance)), 0.01);
    }

    [Fact]
    public void The_trend_baseline_carries_on_the_growth_of_two_periods()
    {
        var trend = Trend([7, 100, 1, 400], horizons: 3);
        Assert.Equal([800, 1600, 3200], trend.Select(estimate => Math.Round(estimate.At(0.5), 6)));
        Assert.Equal(3200 * Math.Exp(0.6 * 1.959964), trend[2].At(0.975), 0.01);
    }

    [Fact]
    public void Baselines_stay_finite_at_zero_and_give_nothing_without_their_data()
    {
        Assert.Equal(4, Trend([0, 1, 4], 1)[0].At(0.5), 1e-9);
        Assert.All(Trend([3, 1, 0], 1)[0].Quantiles, quantile => Assert.Equal(0, quantile));
        Assert.Empty(Trend([null, 1, 4], 1));
        Assert.Empty(Flat([1, 4, null], 1));
        Assert.Empty(Flat([1, null, 4], 1));
    }

    private static IReadOnlyList<Estimate> Flat(double?[] values, int horizons) => Forecast(new FlatBaseline(), values, horizons);

    private static IReadOnlyList<Estimate> Trend(double?[] values, int horizons) => Forecast(new TrendBaseline(), values, horizons);

    private static IReadOnlyList<Estimate> Forecast(IForecaster baseline, double?[] values, int horizons)
    {
        var vintage = new Vintage(new DateOnly(2020, 5, 1), 7, [new RegionHistory("A", null, values)]);
        return baseline.Forecast(vintage, horizons)[0]?.Horizons ?? [];
    }
}
