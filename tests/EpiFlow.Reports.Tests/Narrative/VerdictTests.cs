using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Tests.Narrative;

public sealed class VerdictTests
{
    private static readonly RunReport Plain = new MadeUp().Report();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_finding_is_a_caution_and_one_that_was_set_aside_heads_the_first_sheet(bool setAside)
    {
        var finding = new DataFinding("deaths", "w15.csv", null, Plain.WindowEnd, FindingKind.Jump, setAside, "w15.csv: too many.");
        var report = Plain with { Findings = [finding], Warnings = [finding.Message] };
        Assert.Equal("Only with caution. w15.csv: too many.", TrustAnswer.Verdict(report).Sentence);
        Assert.Single(Checks.Of(report), check => check.Result == CheckResult.Caution);
        Assert.Equal(setAside, SummaryPage.Of(report).Paragraphs[0].Text == finding.Message);
    }

    [Fact]
    public void Old_data_are_a_doubt_only_where_newer_ones_are_due_and_their_age_is_always_stated()
    {
        var old = MadeOn(Plain.WindowEnd.AddDays(40));
        Assert.Equal(CheckResult.Passed, TrustAnswer.Verdict(old).Level);
        Assert.Contains("The data end on 11 April 2031, and were 40 days old", Text(old));

        var feed = new Feed("deaths", "w15.csv", Plain.WindowEnd, Deadline: Plain.WindowEnd.AddDays(40));
        Assert.Equal(CheckResult.Passed, TrustAnswer.Verdict(old with { Feeds = [feed] }).Level);
        var late = MadeOn(feed.Deadline.AddDays(1)) with { Feeds = [feed] };
        Assert.Equal(CheckResult.Caution, TrustAnswer.Verdict(late).Level);
        Assert.Contains("is late", SummaryPage.Of(late).Paragraphs[0].Text);
    }

    [Theory]
    [InlineData(0, "Passed")]
    [InlineData(7, "Caution")]
    public void A_history_whose_dates_have_moved_since_the_previous_run_is_a_doubt(int days, string level)
    {
        var report = new MadeUp { Fitted = 8 }.Report();
        var series = report.Series[0];
        var before = series.Observations.Select(datum => datum with { PeriodEnd = datum.PeriodEnd.AddDays(-days) });
        var previous = new PreviousRun("before") { Observations = before.ToLookup(_ => series.Name) };
        Assert.Equal(level, TrustAnswer.Verdict(report with { Previous = previous }).Level.ToString());
    }

    [Fact]
    public void Data_from_the_future_are_a_doubt() =>
        Assert.Contains("still to come", TrustAnswer.Verdict(MadeOn(Plain.WindowEnd.AddDays(-30))).Reason);

    [Theory]
    [InlineData(100, 0, "Yes", "The previous run's range held")]
    [InlineData(85, 0, "Only with caution", "above the previous run's range, so this forecast may be out too")]
    [InlineData(85, 10, "Yes", "above the previous run's range, but narrowly")]
    [InlineData(200, 10, "Only with caution", "below the previous run's range, so this forecast may be out too")]
    public void A_missed_forecast_is_a_doubt_unless_it_was_narrow_and_the_record_is_sound(
        double median, int held, string answer, string words)
    {
        var key = (Plain.Series[0].Name, Plain.WindowEnd);
        var forecast = new Dictionary<(string, DateOnly), Interval> { [key] = new(median, median - 10, median + 10) };
        var report = Plain with { Previous = new PreviousRun("before") { Forecast = forecast }, TrackRecord = Record(held, missed: 0) };
        Assert.StartsWith(answer, TrustAnswer.Verdict(report).Answer);
        Assert.Contains(words, Text(report));
        Assert.DoesNotContain("no later data", Text(report));
    }

    [Fact]
    public void A_record_of_too_many_misses_is_a_doubt()
    {
        Assert.Equal(CheckResult.Passed, TrustAnswer.Verdict(Plain with { TrackRecord = Record(held: 10, missed: 2) }).Level);
        Assert.Contains("held in 6 of the last 12", TrustAnswer.Verdict(Plain with { TrackRecord = Record(held: 6, missed: 6) }).Reason);
    }

    [Theory]
    [InlineData(true, 1.5, "Passed")]
    [InlineData(true, 4, "Caution")]
    [InlineData(false, 4, "Passed")]
    public void Noise_far_beyond_its_prior_is_a_doubt(bool isNoise, double factor, string level)
    {
        var parameter = Plain.Best.Parameters[0];
        var median = factor * parameter.Prior.Interval.High;
        var grown = parameter with { IsNoise = isNoise, Summary = parameter.Summary with { Q05 = 0.9 * median, Q50 = median } };
        var report = Plain with { Variants = [Plain.Best with { Parameters = [grown] }] };
        Assert.Equal(level, TrustAnswer.Verdict(report).Level.ToString());
    }

    [Theory]
    [InlineData(0, "Passed")]
    [InlineData(100, "Caution")]
    public void Only_a_recent_figure_that_the_model_misses_is_a_doubt(int index, string level)
    {
        var report = new MadeUp { Fitted = 43 }.Report();
        var points = report.Best.Fit.Points.OrderBy(point => point.PeriodEnd)
            .Select((point, place) => point with { Residual = place == index ? 8 : 0 });
        var missed = report with { Variants = [report.Best with { Fit = report.Best.Fit with { Points = [.. points] } }] };
        Assert.Equal(level, ModelChecks.Fit(missed).Result.ToString());
    }

    [Fact]
    public void A_forecast_of_nothing_after_large_counts_is_not_to_be_used()
    {
        var series = Plain.Series[0];
        var inflated = series.Observations.Select(datum => datum with { Value = datum.Value * 1000 }).ToList();
        var report = Plain with { Series = [new SeriesReport(series.Name, series.Label, series.PeriodDays, inflated)] };
        Assert.Equal(CheckResult.Failed, TrustAnswer.Verdict(report).Level);
        Assert.Contains("does not follow from the data", Assert.Single(TrustAnswer.Banners(report)));
    }

    [Fact]
    public void A_warning_that_cannot_affect_the_result_is_no_doubt()
    {
        var warned = Plain with { Warnings = ["slow: far out."] };
        Assert.Equal(CheckResult.Caution, TrustAnswer.Verdict(warned).Level);
        Assert.Equal(CheckResult.Passed, TrustAnswer.Verdict(warned with { HarmlessWarnings = warned.Warnings }).Level);
    }

    private static string Text(RunReport report) => string.Join(' ', TrustAnswer.Of(report).Select(paragraph => paragraph.Text));

    private static RunReport MadeOn(DateOnly day) =>
        Plain with { Provenance = Plain.Provenance with { Created = new DateTimeOffset(day, new TimeOnly(2, 30), TimeSpan.Zero) } };

    private static TrackRecord Record(int held, int missed) => new(
    [
        .. Enumerable.Range(0, held + missed).Select(week =>
            new PastForecast("run", Horizon: 1, Plain.WindowStart.AddDays(7 * week), [80, 90, 100, 110, 120], week < held ? 100 : 150)),
    ]);
}
