using EpiFlow.Models.Observations;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class RecentPeriodsTests : IDisposable
{
    private static readonly DateOnly Start = new(2021, 1, 1);

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_shares_that_releases_lack_are_recovered_from_the_earlier_ones()
    {
        WriteReleases(5, 6, 7, 8, 9);
        var series = Observe("incomplete: {periods: 3}").Fitted.Series[0];
        Assert.Equal([1, 1, 1, 1, 1, 1, 1, 0.95, 0.8], series.Completeness.Select(period => Math.Round(period.Share, 3)));
        Assert.Equal(0.3 * 0.2 / 0.8, series.Completeness[^1].RelativeSd, 1e-3);
    }

    [Fact]
    public void A_holiday_while_the_newest_release_was_compiled_lowers_its_share()
    {
        WriteReleases(5, 6, 7, 8, 9);
        Assert.Equal(0.7, Observe("incomplete: {periods: 2}, holidays: [2021-03-08]").Fitted.Series[0].Completeness[^1].Share, 1e-3);
    }

    [Fact]
    public void With_no_earlier_release_the_newest_period_is_left_out_with_a_warning()
    {
        WriteReleases(9);
        var data = Observe("incomplete: {periods: 3}");
        Assert.Equal([false, true], data.Fitted.Series[0].Values.TakeLast(2).Select(period => period[0] is null));
        Assert.Contains("no earlier release", Assert.Single(data.Warnings));
    }

    [Fact]
    public void Dropped_periods_stay_in_the_window_as_missing_and_are_not_marked_as_fitted()
    {
        WriteReleases(8, 9);
        var data = Observe("incomplete: {method: drop, periods: 2}");
        Assert.Equal(9, data.Fitted.Series[0].Values.Count);
        Assert.Equal([false, true, true], data.Fitted.Series[0].Values.TakeLast(3).Select(period => period[0] is null));
        Assert.Equal([true, false, false], data.Series[0].Periods.TakeLast(3).Select(period => period.Fitted));
        Assert.Equal([1, null, null], data.Series[0].Periods.TakeLast(3).Select(period => period.Completeness));
    }

    [Fact]
    public void A_window_that_ends_before_the_incomplete_periods_is_left_alone()
    {
        WriteReleases(7, 8, 9);
        Assert.Equal<Completeness>([], Observe("incomplete: {periods: 2}", ", periods: 6").Fitted.Series[0].Completeness);
    }

    [Fact]
    public void Periods_after_the_window_still_say_how_complete_they_are()
    {
        WriteReleases(7, 8, 9);
        Assert.Equal(0.8, Observe("incomplete: {periods: 2}", ", periods: 6").Series[0].Periods[^1].Completeness!.Value, 1e-3);
    }

    /// <summary>Each release has 80% of its newest week and 95% of the one before.</summary>
    private void WriteReleases(params int[] lastWeeks)
    {
        foreach (var last in lastWeeks)
        {
            var rows = Enumerable.Range(0, last + 1)
                .Select(week => $"{Start.AddDays(7 * week):O},{(1000 + (200 * week)) * Percent(last - week) / 100}");
            _folder.Write($"release{last}.csv", $"date,deaths\n{string.Join('\n', rows)}");
        }
    }

    private static int Percent(int lag) => lag switch { 0 => 80, 1 => 95, _ => 100 };

    private ObserveResult Observe(string series, string window = "")
    {
        var yaml = $$$"""
            sources: {deaths: {kind: counts, file: "release*.csv"}}
            cohorts: {sizes: {all: 1000000}}
            observations: {deaths: {source: deaths, arrivals: D, {{{series}}} }}
            window: {start: 2021-01-01{{{window}}} }
            """;
        var settings = DataSettings.Read(SettingsFile.Parse(yaml, "p.yaml"));
        return ObserveStage.Run(settings, IngestStage.Run(settings, _folder.Path, null, TestContext.Current.CancellationToken));
    }
}
