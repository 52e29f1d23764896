using CsCheck;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Pooled;
using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Forecasts.Tests.Pooled;

public sealed class PooledForecasterTests
{
    private static readonly PooledForecaster Pooled = new();

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void It_beats_both_baselines_on_waves_and_its_intervals_hold(int regions)
    {
        var counts = Synthetic.Epidemics(regions, weeks: 220);
        var scores = Backtest(Pooled, counts);
        Assert.InRange(scores.Average(score => score.Inside90 ? 1 : 0), 0.82, 0.97);
        Assert.True(scores.Average(score => score.WisLog) < 0.9 * Backtest(FlatBaseline.Coarse, counts).Average(score => score.WisLog));
        Assert.True(scores.Average(score => score.WisLog) < 0.9 * Backtest(new TrendBaseline(), counts).Average(score => score.WisLog));
    }

    [Fact]
    public void It_foresees_a_dip_that_came_at_the_same_time_in_earlier_years()
    {
        const int year = 52;
        var counts = Synthetic.Counts(regions: 8, weeks: 4 * year, (_, t) => t % year is 30 or 31 ? 700 : 1000);
        Assert.InRange(Pooled.Forecast(Synthetic.Cut(counts, (3 * year) + 30), 2)[0]!.Horizons[1].At(0.5), 650, 900);
        Assert.InRange(Pooled.Forecast(Synthetic.Cut(counts, (3 * year) + 15), 2)[0]!.Horizons[1].At(0.5), 950, 1050);
    }

    [Fact]
    public void A_leading_series_cuts_its_errors()
    {
        var waves = Enumerable.Range(0, 6).Select(r => Synthetic.Waves(225, 0.08, r)).ToList();
        var deaths = Synthetic.Counts(regions: 6, weeks: 220, (r, t) => 200 * Math.Exp(waves[r][t]));
        var cases = Synthetic.Counts(regions: 6, weeks: 220, (r, t) => 20_000 * Math.Exp(waves[r][t + 2]));
        var led = Backtest(Pooled, deaths, cases).Average(score => score.WisLog);
        Assert.True(led < 0.6 * Backtest(Pooled, deaths).Average(score => score.WisLog));
    }

    [Fact]
    public void A_new_series_that_has_only_risen_is_not_carried_to_absurd_heights()
    {
        var counts = Synthetic.Counts(regions: 50, weeks: 8, (r, t) => (20 + r) * Math.Exp((0.25 * t) + (0.02 * t * t)));
        var forecast = Pooled.Forecast(Synthetic.Of(counts), 4)[0]!.Horizons[3];
        Assert.InRange(forecast.At(0.5) / counts[0][^1]!.Value, 1, 7);
        Assert.InRange(forecast.At(0.99) / counts[0][^1]!.Value, 3, 30);
    }

    [Fact]
    public void A_smooth_series_soon_gets_narrow_intervals()
    {
        var counts = Synthetic.Counts(regions: 20, weeks: 20, (_, t) => 2000 * Math.Exp(0.3 * Math.Sin(t / 5.0)));
        var forecast = Pooled.Forecast(Synthetic.Of(counts), 1)[0]!.Horizons[0];
        Assert.InRange(forecast.At(0.95) / forecast.At(0.05), 1.05, 1.3);
    }

    [Fact]
    public void Daily_counts_keep_their_weekly_pattern()
    {
        double[] week = [1.4, 1.4, 1.4, 1.4, 1.4, 1e-9, 1e-9];
        var vintage = Synthetic.Of(Synthetic.Counts(regions: 1, weeks: 70, (_, day) => 500 * week[day % 7])) with { PeriodDays = 1 };
        var days = Pooled.Forecast(vintage, 14)[0]!.Horizons.Index().ToLookup(day => day.Index % 7 < 5, day => day.Item);
        Assert.All(days[true], weekday => Assert.InRange(700, weekday.At(0.05), weekday.At(0.95)));
        Assert.All(days[false], weekend => Assert.InRange(weekend.At(0.95), 0, 5));
    }

    [Fact]
    public void Any_history_gets_ordered_finite_quantiles_unless_it_has_no_value()
    {
        var value = Gen.OneOf(
            Gen.Const(default(double?)), Gen.Const((double?)0), Gen.Double[-5, 20].Nullable(), Gen.Double[0, 1e7].Nullable());
        var vintages =
            from periods in Gen.Int[1, 70]
            from regions in value.Array[periods].Array[1, 4]
            from days in Gen.OneOf(1, 7, 30, 365)
            from per in Gen.OneOf<double?>(null, 1e5)
            select Synthetic.Of(regions) with { PeriodDays = days, RatePer = per };
        vintages.Sample(
            vintage => Assert.All(vintage.Regions.Zip(Pooled.Forecast(vintage, 3)), pair =>
            {
                Assert.Equal(pair.First.Values.Any(count => count >= 0), pair.Second is not null);
                Assert.All(pair.Second?.Horizons ?? [], estimate =>
                {
                    Assert.All(estimate.Quantiles, quantile => Assert.InRange(quantile, 0, double.MaxValue));
                    Assert.Equal(estimate.Quantiles.Order(), estimate.Quantiles);
                });
            }),
            seed: "0000000000001",
            iter: 200,
            threads: 1);
    }

    private static List<Score> Backtest(IForecaster forecaster, double?[][] counts, double?[][]? leading = null) =>
    [
        .. from weeks in Enumerable.Range(0, 20).Select(k => 62 + (8 * k))
           let vintage = Synthetic.Cut(counts, weeks)
           let regions = vintage.Regions.Select((region, r) => region with { Leading = leading?[r][..weeks] })
           from region in forecaster.Forecast(vintage with { Regions = [.. regions] }, 3).Index()
           from horizon in region.Item!.Horizons.Index()
           select Score.Of(horizon.Item, counts[region.Index][weeks + horizon.Index]!.Value),
    ];
}
