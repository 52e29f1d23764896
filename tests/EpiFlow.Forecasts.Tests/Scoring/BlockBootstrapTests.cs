using EpiFlow.Forecasts.Scoring;
using MathNet.Numerics.Distributions;

namespace EpiFlow.Forecasts.Tests.Scoring;

public sealed class BlockBootstrapTests
{
    [Fact]
    public void Intervals_nearly_keep_their_level_where_neighbouring_origins_share_their_errors()
    {
        const int Origins = 57;
        const int Trials = 300;
        var random = new Random(3);
        var bootstrap = new BlockBootstrap(Origins, horizons: 4);
        var ones = Enumerable.Repeat(1.0, Origins).ToArray();
        var held = Enumerable.Range(0, Trials).Count(_ =>
        {
            // Each origin's error is the sum of four weeks' shocks. Treating origins as independent would hold about 60%.
            var shocks = Normal.Samples(random, 0, 1).Take(Origins + 3).ToArray();
            var ratio = bootstrap.RatioOf([.. Enumerable.Range(0, Origins).Select(k => 10 + shocks[k..(k + 4)].Sum())], ones)!;
            return ratio.Low <= 10 && 10 <= ratio.High;
        });
        Assert.InRange(held / (double)Trials, 0.76, 0.95);
    }

    [Fact]
    public void Too_few_origins_give_a_ratio_but_no_interval() =>
        Assert.Equal(new Ratio(0.5, null, null), new BlockBootstrap(3, horizons: 2).RatioOf([1, 2, 3], [4, 4, 4]));

    [Fact]
    public void A_season_ends_at_a_long_gap()
    {
        DateOnly[] origins = [new(2023, 10, 7), new(2023, 12, 30), new(2024, 3, 2), new(2024, 11, 16), new(2025, 1, 4)];
        Assert.Equal(["2023-24", "2023-24", "2023-24", "2024-25", "2024-25"], origins.Select(origin => Seasons.Of(origins)[origin]));
    }
}
