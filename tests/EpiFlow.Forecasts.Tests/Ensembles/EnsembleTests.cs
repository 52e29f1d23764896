using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Ensembles;
using EpiFlow.Forecasts.Forecasters;
using EpiFlow.Forecasts.Pooled;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Forecasts.Vintages;
using MathNet.Numerics.Statistics;

namespace EpiFlow.Forecasts.Tests.Ensembles;

public sealed class EnsembleTests
{
    private static readonly double?[][] Counts = Synthetic.Epidemics(regions: 10, weeks: 220);
    private static readonly Vintage Vintage = Synthetic.Cut(Counts, 100);
    private static readonly Vintage OneRegion = Vintage with { Regions = [Vintage.Regions[0]] };
    private static readonly EnsembleOptions Options = new();

    [Fact]
    public void Quantiles_are_averaged_in_logs()
    {
        var forecast = Ensemble.Combine(OneRegion, [Certain("a", 9), Certain("b", 999)], Options, 1)[0]!;
        Assert.All(forecast.Headline.Horizons[0].Quantiles, quantile => Assert.Equal(99, quantile));
        Assert.Equal([0.5], forecast.Weights["a"]);
    }

    [Fact]
    public void It_leans_on_whichever_member_exists_even_one_with_no_weight()
    {
        var options = Options with { Weights = new Dictionary<string, double> { ["b"] = 1 } };
        var forecast = Ensemble.Combine(OneRegion, [Certain("a", 9), new MemberForecasts("b", [null])], options, 1)[0]!;
        Assert.Equal(9, forecast.Headline.Horizons[0].At(0.5));
        Assert.Equal([0], forecast.Weights["b"]);
        Assert.Null(Ensemble.Combine(OneRegion, [new MemberForecasts("b", [null])], options, 1)[0]);
    }

    [Fact]
    public void The_member_with_the_better_record_weighs_more()
    {
        MemberForecasts[] members = [Certain("a", 9, new PastError(0.2, 40)), Certain("b", 9, new PastError(0.3, 40))];
        Assert.InRange(Ensemble.Combine(OneRegion, members, Options, 1)[0]!.Weights["a"][0], 0.7, 0.9);
    }

    [Fact]
    public void The_pooled_regression_weighs_little_while_it_has_nothing_to_learn_from()
    {
        MemberForecasts[] members = [Certain("average", 9), Certain(PooledForecaster.ModelName, 9)];
        Assert.InRange(Ensemble.Combine(Synthetic.Of([5, 7]), members, Options, 1)[0]!.Weights[PooledForecaster.ModelName][0], 0, 0.15);
    }

    [Fact]
    public void Paths_have_the_headline_quantiles_and_keep_horizons_and_regions_correlated()
    {
        var forecasts = Headlines(Vintage);
        var paths = forecasts[9]!.Paths!.ByHorizon;
        Assert.All([0.05, 0.5, 0.95], level =>
            Assert.Equal(1, Estimate.Of([.. paths[2]]).At(level) / forecasts[9]!.Horizons[2].At(level), 0.01));
        Assert.InRange(Correlation.Spearman(paths[1], paths[2]), 0.7, 0.99);
        Assert.InRange(Correlation.Spearman(paths[2], forecasts[8]!.Paths!.ByHorizon[2]), 0.5, 0.95);
    }

    [Fact]
    public void The_order_of_regions_changes_no_number()
    {
        var reversed = Headlines(Vintage with { Regions = [.. Vintage.Regions.Reverse()] });
        Assert.Equal(Headlines(Vintage)[0]!.Paths!.ByHorizon, reversed[^1]!.Paths!.ByHorizon);
    }

    [Fact]
    public void The_total_over_regions_covers_its_outcomes()
    {
        var inside =
            from weeks in Enumerable.Range(0, 50).Select(k => 60 + (3 * k))
            let vintage = Synthetic.Cut(Counts, weeks)
            from horizon in RegionTotal.Of(vintage, new PooledForecaster().Forecast(vintage, 3), Options, 1)!.Horizons.Index()
            select Score.Of(horizon.Item, Counts.Sum(region => region[weeks + horizon.Index]!.Value)).Inside90;
        Assert.InRange(inside.Average(isInside => isInside ? 1 : 0), 0.8, 0.97);
    }

    [Fact]
    public void The_total_of_rates_is_their_mean_weighted_by_population()
    {
        var rates = Synthetic.Of([1.5], [2.5]) with { RatePer = 1e5 };
        rates = rates with { Regions = [rates.Regions[0] with { Population = 3e6 }, rates.Regions[1]] };
        RegionForecast?[] forecasts = [Certain("", 1).Regions[0], Certain("", 5).Regions[0]];
        Assert.Equal(2, RegionTotal.Of(rates, forecasts, Options, 1)!.Horizons[0].At(0.5), 1e-9);
    }

    private static MemberForecasts Certain(string name, double value, PastError? record = null)
    {
        var estimate = new Estimate(value, [.. Estimate.Levels.Select(_ => value)]);
        return new MemberForecasts(name, [new RegionForecast([estimate]) { Record = record is null ? null : [record] }]);
    }

    private static List<RegionForecast?> Headlines(Vintage vintage)
    {
        var pooled = new MemberForecasts(PooledForecaster.ModelName, new PooledForecaster().Forecast(vintage, 3));
        return [.. Ensemble.Combine(vintage, [pooled], Options, 1).Select(forecast => forecast?.Headline)];
    }
}
