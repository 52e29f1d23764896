using EpiFlow.Forecasts.Decisions;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Scoring;

namespace EpiFlow.Forecasts.Tests.Decisions;

public sealed class DecisionNumbersTests
{
    [Fact]
    public void Chances_and_totals_follow_whole_paths()
    {
        var numbers = Of(latest: 10, [20, 5, 5], [5, 20, 5], [5, 5, 20], [10, 10, 10]);
        Assert.Equal(0.25, numbers.ChanceAbove(15, period: 1));
        Assert.Equal(0.75, numbers.ChanceEverAbove(15));
        Assert.Equal(0, numbers.ChanceEverAbove(20));
        Assert.Equal(0.25, numbers.ChanceOfRise(2));
        Assert.Equal(0.5, numbers.ChanceOfFall(2));
        Assert.Equal(new Interval(30, 30, 30), numbers.Total.Central);
        Assert.Equal(1.0 / 3, numbers.ChanceHighest(0), 1e-12);
    }

    [Fact]
    public void A_peak_is_named_only_where_the_horizon_shows_the_rise_and_the_fall()
    {
        Assert.Equal(1, Of(latest: 10, [15, 20, 12], [14, 25, 18]).PeakPeriod);
        Assert.Null(Of(latest: 10, [15, 20, 25], [14, 25, 28]).PeakPeriod);
        Assert.Null(Of(latest: 30, [25, 20, 15], [28, 25, 18]).PeakPeriod);

        var random = new Random(1);
        double[][] noise = [.. Enumerable.Range(0, 500).Select(_ => Enumerable.Range(0, 4).Select(_ => 90.0 + random.Next(21)).ToArray())];
        Assert.Null(Of(latest: 100, noise).PeakPeriod);
    }

    [Fact]
    public void A_fraction_of_a_person_is_no_rise_from_zero() => Assert.Equal(0, Of(latest: 0, [0.2], [0.4]).ChanceOfRise(0));

    [Fact]
    public void A_rate_becomes_a_count_by_the_population()
    {
        Assert.Equal(50, new Threshold("High", 2.5, IsRate: true).LevelFor(2_000_000));
        Assert.Null(new Threshold("High", 2.5, IsRate: true).LevelFor(null));
    }

    [Fact]
    public void Earlier_years_keep_the_weekday_and_stay_near_the_date()
    {
        var years = EarlierYear.Of([new(2031, 1, 4)], periodDays: 7, date => date.Year >= 2027 ? date.Year : null);
        Assert.Equal([new(2030, 1, 5), new(2029, 1, 6), new(2028, 1, 1), new(2027, 1, 2)], years.Select(year => year.PeriodEnds[0]));
    }

    [Fact]
    public void A_mixture_takes_whole_paths_by_weight()
    {
        var mixed = PathMixture.Of([new([[1, 2, 3, 4], [1, 2, 3, 4]]), new([[10, 20], [10, 20]])], [0.75, 0.25]);
        Assert.Equal(mixed.ByHorizon[0], mixed.ByHorizon[1]);
        Assert.Equal(3, mixed.ByHorizon[0].Count(value => value < 10));
        Assert.Equal(4, mixed.ByHorizon[0].Length);
    }

    [Theory]
    [InlineData(9, 12, false)]
    [InlineData(8, 12, true)]
    [InlineData(0, 1, false)]
    [InlineData(0, 0, false)]
    public void A_track_record_is_too_low_only_beyond_bad_luck(int held, int count, bool isTooLow) =>
        Assert.Equal(isTooLow, new Coverage(held, count).IsTooLow);

    private static DecisionNumbers Of(double latest, params double[][] paths) =>
        new(new SamplePaths([.. paths[0].Select((_, period) => paths.Select(path => path[period]).ToArray())]), latest, wholeNumbers: true);
}
