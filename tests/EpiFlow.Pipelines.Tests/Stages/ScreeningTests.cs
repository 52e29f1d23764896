using System.Globalization;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class ScreeningTests : IDisposable
{
    private static readonly DateOnly Start = new(2021, 1, 1);

    /// <summary>A made-up wave. The releases under test end with its last week, 2021-03-19.</summary>
    private static readonly double[] Wave = [310, 452, 688, 957, 1310, 1642, 1805, 1733, 1521, 1203, 934, 701];

    private readonly TemporaryFolder _folder = new();

    private static DateOnly Newest => Week(Wave.Length - 1);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(3505, "Jump", true)]
    [InlineData(7010, "Jump", false)]
    [InlineData(70, "Collapse", true)]
    [InlineData(0, "Collapse", false)]
    [InlineData(934, "Repeat", true)]
    public void A_wrong_newest_count_is_set_aside_and_the_fit_is_that_of_the_good_data_alone(double count, string kind, bool hasEarlier)
    {
        Write("b.csv", Wave[..^1]);
        var good = Observe();
        if (hasEarlier)
        {
            Write("a.csv", Wave[..^1]);
        }

        Write("b.csv", [.. Wave[..^1], count]);
        var data = Observe();
        var finding = Assert.Single(data.Findings);
        Assert.Equal((kind, true, "b.csv", Newest), (finding.Kind.ToString(), finding.SetAside, finding.File, finding.Date));
        Assert.Matches("^b.csv: .*2021-03-19.*set aside.*screening.accept", Assert.Single(data.Warnings));
        AssertSameFit(good, data);
    }

    [Fact]
    public void A_clean_release_is_observed_exactly_as_with_screening_off()
    {
        WriteEarlierReleases();
        Write("new.csv", Wave);
        Assert.Equal(StoredJson.Bytes(Observe("screening: false")), StoredJson.Bytes(Observe()));
    }

    [Theory]
    [InlineData(new double[] { 0, 0, 0, 0, 4, 90, 510, 3300, 6400 })]
    [InlineData(new double[] { 0, 0, 0, 0, 0, 0, 150 })]
    [InlineData(new double[] { 210, 190, 205, 198, 220, 201, 570, 1900, 6100 })]
    [InlineData(new double[] { 9, 4, 7, 3, 0, 0, 0, 2, 2, 2, 19 })]
    public void No_release_of_a_true_surge_or_of_small_counts_loses_a_count(double[] counts)
    {
        for (var weeks = 3; weeks <= counts.Length; weeks++)
        {
            Write($"{weeks}.csv", counts[..weeks]);
            Assert.DoesNotContain(Observe().Findings, finding => finding.SetAside);
        }
    }

    [Fact]
    public void A_count_that_is_only_surprising_is_kept_with_a_caution()
    {
        Write("new.csv", [.. Wave[..^1], 1900]);
        var data = Observe();
        Assert.False(Assert.Single(data.Findings).SetAside);
        Assert.Equal(1900, data.Fitted.Series[0].Values[^1][0]);
    }

    [Theory]
    [InlineData(530)]
    [InlineData(6500)]
    public void A_later_release_that_confirms_a_count_clears_the_alarm_whichever_way_the_series_then_goes(double next)
    {
        WriteEarlierReleases();
        Write("bad.csv", [.. Wave[..^1], 7010]);
        Write("later.csv", [.. Wave[..^1], 7010, next]);
        var data = Observe();
        Assert.Empty(data.Findings);
        Assert.Equal([7010, next], data.Fitted.Series[0].Values.TakeLast(2).Select(period => period[0]));
    }

    [Fact]
    public void A_correction_raises_nothing_and_the_mistake_does_not_pass_for_late_reporting()
    {
        WriteEarlierReleases();
        Write("bad.csv", [.. Wave[..^1], 7010]);
        Write("later.csv", [.. Wave, 530]);
        var data = Observe(series: ", incomplete: {periods: 1}");
        Assert.Empty(data.Findings);
        Assert.Equal(0, data.Fitted.Series[0].Completeness[^1].RelativeSd);
    }

    [Fact]
    public void An_old_count_that_a_release_mistypes_is_set_aside()
    {
        WriteEarlierReleases();
        Write("new.csv", [.. Wave[..5], 16420, .. Wave[6..]]);
        var data = Observe();
        Assert.Equal((Week(5), true), Assert.Single(data.Findings.Select(finding => (finding.Date, finding.SetAside))));
        Assert.Equal(Newest, data.End);
        Assert.Null(data.Series[0].Periods[5].Values[0]);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Periods_to_come_that_are_padded_with_zeros_are_dropped(bool hasEarlier)
    {
        if (hasEarlier)
        {
            WriteEarlierReleases();
        }

        Write("new.csv", Wave);
        var good = Observe();
        Write("new.csv", [.. Wave, .. new double[40]]);
        var data = Observe();
        Assert.Equal(FindingKind.Padding, Assert.Single(data.Findings).Kind);
        Assert.Equal(Newest, data.Series[0].Periods[^1].End);
        AssertSameFit(good, data);
    }

    [Fact]
    public void More_zeros_from_a_feed_that_has_died_confirm_nothing()
    {
        Write("a.csv", [.. Wave, 0]);
        Write("b.csv", [.. Wave, 0, 0]);
        Assert.True(Assert.Single(Observe().Findings).SetAside);
        Assert.Equal(Newest, Observe().End);
    }

    [Theory]
    [InlineData(1, 1, "Shift", "under dates 1 period later")]
    [InlineData(0, 7.5, "Rewrite", "by a factor of 7.5")]
    public void A_release_that_shifts_or_rewrites_the_history_gives_way_to_the_one_before(
        int shift, double factor, string kind, string words)
    {
        WriteEarlierReleases();
        var good = Observe();
        Write("new.csv", [.. Wave.Select(count => Math.Round(count * factor))], Week(shift));
        var data = Observe();
        Assert.Equal(kind, Assert.Single(data.Findings).Kind.ToString());
        Assert.Contains(words, data.Findings[0].Message);
        AssertSameFit(good, data);

        Assert.DoesNotContain(Observe($"screening: {{accept: {Newest.AddDays(7 * shift):O}}}").Findings, finding => finding.SetAside);
        Write("put-right.csv", [.. Wave, 530, 410]);
        Assert.Empty(Observe().Findings);
    }

    [Fact]
    public void A_history_that_is_moderately_rewritten_is_kept_with_a_caution()
    {
        WriteEarlierReleases();
        Write("new.csv", [.. Wave.Select(count => Math.Round(count * 1.4))]);
        var data = Observe();
        Assert.Equal((FindingKind.Rewrite, false), Assert.Single(data.Findings.Select(finding => (finding.Kind, finding.SetAside))));
        Assert.Equal(Newest, data.End);
    }

    [Fact]
    public void A_last_number_that_was_cut_short_loses_only_its_own_group()
    {
        var rows = Wave.SelectMany((count, week) =>
            new[] { $"{Week(week):O},0-64,{count}", $"{Week(week):O},65+,{Math.Round(count / 2)}" });
        _folder.Write("new.csv", $"date,age,deaths\n{string.Join('\n', rows)}"[..^1]);
        var data = Observe(cohorts: "{0-64: 5000000, 65+: 1000000}");
        Assert.Contains("the count of 65+ for 2021-03-19 is 35,", Assert.Single(data.Findings).Message);
        Assert.Equal([701, null], data.Fitted.Series[0].Values[^1]);
    }

    [Fact]
    public void Daily_counts_are_judged_against_the_same_day_of_earlier_weeks()
    {
        double[] week = [900, 610, 575, 540, 520, 0, 0];
        double[] days = [.. Enumerable.Range(0, 43).Select(day => week[day % 7] is > 0 and var count ? count + day : 0)];
        for (var length = 36; length <= days.Length; length++)
        {
            Write("new.csv", days[..length], days: 1);
            Assert.Empty(Observe().Findings);
        }

        Write("new.csv", [.. days, 6500], days: 1);
        Assert.True(Assert.Single(Observe().Findings).SetAside);
    }

    [Fact]
    public void Rates_are_screened_as_counts_are()
    {
        Write("new.csv", [.. Wave.Select(count => count / 100)]);
        Assert.Empty(Observe().Findings);
        Write("new.csv", [.. Wave[..^1].Select(count => count / 100), 70.1]);
        Assert.Contains("is 70, where the earlier data suggest about 7.", Assert.Single(Observe().Findings).Message);
    }

    [Fact]
    public void Counts_that_the_fit_would_not_use_raise_nothing()
    {
        Write("new.csv", [.. Wave[..^1], 70]);
        Assert.Empty(Observe(series: ", incomplete: {method: drop, periods: 1}").Findings);
        Assert.Empty(Observe("window: {periods: 8}").Findings);
    }

    [Fact]
    public void A_region_or_a_window_of_fixed_length_keeps_the_period_as_missing()
    {
        Write("new.csv", [.. Wave[..^1], 7010]);
        var regional = Observe(region: "07");
        Assert.StartsWith("new.csv, region 07: ", Assert.Single(regional.Findings).Message);
        Assert.All([regional, Observe("window: {periods: 11}")], data =>
        {
            Assert.Equal(Newest, data.End);
            Assert.Null(data.Fitted.Series[0].Values[^1][0]);
        });
    }

    [Theory]
    [InlineData("false", null, false)]
    [InlineData("{accept: [2021-03-19]}", null, false)]
    [InlineData("{accept: [2021-03-12]}", null, true)]
    [InlineData("{accept: {date: 2021-03-19, region: ['07', '08']}}", "07", false)]
    [InlineData("{accept: {date: 2021-03-19, region: '08'}}", "07", true)]
    public void A_count_can_be_accepted_by_hand(string setting, string? region, bool isSetAside)
    {
        Write("new.csv", [.. Wave[..^1], 7010]);
        var data = Observe($"screening: {setting}", region: region);
        Assert.Equal(isSetAside, data.Findings.Count > 0);
        Assert.Equal(isSetAside ? null : 7010, data.Series[0].Periods[^1].Values[0]);
    }

    [Fact]
    public void Counts_excluded_by_hand_are_missing_with_a_note_and_no_alarm_even_with_screening_off()
    {
        Write("new.csv", Wave);
        var data = Observe("screening: {enabled: false, exclude: [{date: 2021-01-15, until: 2021-01-22}, 2030-01-01]}");
        Assert.Equal([Week(2), Week(3)], data.Series[0].Periods.Where(period => period.Values[0] is null).Select(period => period.End));
        Assert.Contains("from 2021-01-15 to 2021-01-22", Assert.Single(data.Notes));
        Assert.Empty(data.Warnings);
    }

    [Theory]
    [InlineData("{exclude: 2021-01-14}", "no period of 'deaths' ends on 2021-01-14. Give a last day, such as 2021-01-15")]
    [InlineData("{exclude: {date: 2021-01-15, group: old}}", "has no group 'old'")]
    [InlineData("{exclude: {date: 2021-01-15, source: detahs}}", "Did you mean 'deaths'?")]
    public void A_choice_that_names_no_count_is_refused(string setting, string complaint)
    {
        Write("new.csv", Wave);
        Assert.Contains(complaint, Assert.Throws<PipelineException>(() => Observe($"screening: {setting}")).Message);
    }

    [Fact]
    public void A_population_in_thousands_is_refused_and_a_doubtful_one_draws_a_caution()
    {
        Write("new.csv", Wave);
        Assert.Contains("rather than thousands", Assert.Throws<InputException>(() => Observe(cohorts: "{all: 1000}")).Message);
        Assert.Contains("add up to 12,946", Assert.Throws<InputException>(() => Observe(cohorts: "{all: 20000}")).Message);
        Assert.Equal(FindingKind.Population, Assert.Single(Observe(cohorts: "{all: 40000}").Findings).Kind);
    }

    private static DateOnly Week(int index) => Start.AddDays(7 * index);

    private static void AssertSameFit(ObserveResult expected, ObserveResult actual)
    {
        Assert.Equal(expected.End, actual.End);
        Assert.Equal(StoredJson.Bytes(expected.Fitted), StoredJson.Bytes(actual.Fitted));
    }

    private void WriteEarlierReleases()
    {
        for (var weeks = Wave.Length - 4; weeks < Wave.Length; weeks++)
        {
            Write($"{weeks}.csv", Wave[..weeks]);
        }
    }

    private void Write(string file, double[] counts, DateOnly? first = null, int days = 7)
    {
        var rows = counts.Select((count, index) =>
            string.Create(CultureInfo.InvariantCulture, $"{(first ?? Start).AddDays(days * index):O},{count}"));
        _folder.Write(file, $"date,deaths\n{string.Join('\n', rows)}\n");
    }

    private ObserveResult Observe(string more = "", string series = "", string cohorts = "{all: 5000000}", string? region = null)
    {
        var yaml = $$$"""
            sources: {deaths: {kind: deaths, file: "*.csv"}}
            cohorts: {sizes: {{{cohorts}}} }
            observations: {deaths: {source: deaths, arrivals: D{{{series}}} }}
            {{{more}}}
            """;
        var settings = DataSettings.Read(SettingsFile.Parse(yaml, "p.yaml"));
        return ObserveStage.Run(settings, IngestStage.Run(settings, _folder.Path, null, TestContext.Current.CancellationToken), region);
    }
}
