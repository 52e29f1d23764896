using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;

namespace EpiFlow.Reports.Tests.Narrative;

public sealed class WordingTests
{
    [Theory]
    [InlineData("Deaths", "COVID-19", "Wales", "date of death", "COVID-19: deaths in Wales, by date of death")]
    [InlineData("ICU admissions", "influenza", null, null, "Influenza: ICU admissions")]
    [InlineData("Measles cases in London", "measles", "London", null, "Measles cases in London")]
    [InlineData("Cases", null, "US", null, "Cases in US")]
    public void The_top_of_every_sheet_says_what_is_counted_and_where(
        string label, string? disease, string? place, string? basis, string expected)
    {
        var report = new MadeUp { Label = label }.Report() with
        {
            Subject = new Subject(disease, basis),
            Place = place is null ? null : new Place(place, place, null),
        };

        Assert.All(RunWorkbook.Of(report).Pages, page => Assert.Equal(expected, page.Subtitle));
    }

    [Fact]
    public void Options_are_told_in_words_with_the_look_back_first() => Assert.Equal(
        "This forecast looks back: it was made as if no data after 1 May 2020 had been published. "
            + "This is a trial with changed settings: a=1 and b=x y.",
        OverrideWords.Of(["--set a=1", "--set b=x y", "--as-of 2020-05-01"]));

    [Fact]
    public void A_series_at_zero_is_neither_said_to_move_nor_drawn_with_a_peak()
    {
        var report = (MadeUpRegions.OneSeries with { Decline = 0.1, Newest = 0.8 }).Report();
        var text = Summary(report);

        Assert.Contains("Admissions: none in the week ending 11 April, and expected to stay at or near zero.", text);
        Assert.Contains("Week ending 18 April: none expected.", text);
        Assert.Contains("is about 80% complete. The model", text);
        Assert.DoesNotMatch(@"about 0\b", text);
        Assert.Equal(5, ForecastCharts.Brief(report, report.Series[0], 2, "Median").Titled("Title", report.Series[0]).ValueMax);
    }

    [Theory]
    [InlineData(100_000, "Admissions per 100,000: expected to fall from 3 in", "about 0.20 in the week ending 9 May")]
    [InlineData(100, "Admissions: expected to fall from 3% in", "about 0.20% in the week ending 9 May")]
    public void Rates_and_percentages_keep_their_decimals_and_their_unit(double per, string start, string end)
    {
        var report = (MadeUpRegions.OneSeries with { Decline = 0.5 }).Report();
        var counts = report.Series[0];
        var rates = new SeriesReport(counts.Name, counts.Label, 7, counts.Observations) { RatePer = per };
        var text = Summary(report with { Series = [rates] });

        Assert.Contains(start, text);
        Assert.Contains(end, text);
    }

    [Theory]
    [InlineData(1.05, "They broadly agree.")]
    [InlineData(2, "They disagree: in the week ending 2 May the compartment model expects about 50, and the pooled regression about 101.")]
    public void The_summary_names_the_ensembles_members_and_says_whether_they_agree(double pooledFactor, string expected) =>
        Assert.Contains(
            $"combines the compartment model (50%) and the pooled regression (50%). {expected}",
            Summary(new MadeUp().Report().WithEnsemble(pooledFactor)));

    [Fact]
    public void The_ensemble_is_the_forecast_that_the_summary_quotes() =>
        Assert.Contains("Week ending 18 April: about 118 (94 to 142).", Summary(new MadeUp().Report().WithEnsemble(2)));

    private static string Summary(RunReport report) =>
        string.Join('\n', SummaryPage.Of(report).Paragraphs.Select(paragraph => paragraph.Text));
}
