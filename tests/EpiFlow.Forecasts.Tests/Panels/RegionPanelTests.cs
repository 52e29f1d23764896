using EpiFlow.Forecasts.Panels;
using EpiFlow.Forecasts.Vintages;

namespace EpiFlow.Forecasts.Tests.Panels;

public sealed class RegionPanelTests
{
    [Fact]
    public void A_missed_report_becomes_unknown_and_its_backlog_is_shared_out() =>
        Assert.Equal([100, 110, 90, double.NaN, 105, double.NaN, 95], ReportingFaults.Clear([100, 110, 90, 0, 210, -4, 95]));

    [Fact]
    public void Zeros_are_believed_among_small_counts_and_when_they_persist()
    {
        Assert.Equal([3, 1, 2, 0, 7], ReportingFaults.Clear([3, 1, 2, 0, 7]));
        Assert.Equal([0, 0], ReportingFaults.Clear([50, 50, 50, 0, 0, 0, 0])[^2..]);
    }

    [Fact]
    public void The_newest_periods_are_completed_by_what_earlier_releases_lacked()
    {
        var counts = new RegionPanel(LateBy(rewritten: 0)).Regions[0].Counts;
        Assert.All(counts[^4..], count => Assert.InRange(count, 985, 1005));
    }

    [Fact]
    public void A_rewritten_history_is_not_taken_for_late_reports()
    {
        var counts = new RegionPanel(LateBy(rewritten: 6)).Regions[0].Counts;
        Assert.InRange(counts[^1], 970, 1030);
    }

    [Fact]
    public void A_region_without_earlier_releases_borrows_the_shortfall_of_the_rest()
    {
        var vintage = LateBy(rewritten: 0);
        var newcomer = vintage.Regions[0] with { Code = "Z", EarlierReleases = [] };
        Assert.InRange(new RegionPanel(vintage with { Regions = [vintage.Regions[0], newcomer] }).Regions[1].Counts[^1], 970, 1005);
    }

    [Theory]
    [InlineData(1e7, 0.01)]
    [InlineData(1e5, 1)]
    [InlineData(1e9, 0.01)]
    public void One_count_of_a_rate_is_one_person_or_the_step_to_which_it_was_rounded(double population, double unit)
    {
        var vintage = Synthetic.Of([1.25, 2.5]) with { RatePer = 1e5 };
        Assert.Equal(unit, new CountSeries(vintage, vintage.Regions[0] with { Population = population }).Unit, 1e-12);
    }

    [Fact]
    public void Common_growth_is_found_in_regions_too_small_to_show_it_alone()
    {
        var counts = Synthetic.Counts(regions: 60, weeks: 15, (_, t) => 2 * Math.Exp(0.1 * t));
        Assert.InRange(new RegionPanel(Synthetic.Of(counts)).Trends.CommonSlope[^1], 0.05, 0.15);
    }

    /// <summary>1,000 a week, of which 80% are in at first and 95% a week later. The oldest releases may have said half as much.</summary>
    private static Vintage LateBy(int rewritten)
    {
        double?[] newestFirst = [800, 950, 1000, 1000, 1000];
        var vintage = Synthetic.Of([.. Enumerable.Repeat<double?>(1000, 28), 950, 800]);
        var releases = Enumerable.Range(1, 12).Select(behind =>
            new EarlierRelease(behind, [.. newestFirst.Select(value => behind > 12 - rewritten ? value / 2 : value)]));
        return vintage with { Regions = [vintage.Regions[0] with { EarlierReleases = [.. releases] }] };
    }
}
