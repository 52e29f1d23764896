using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Tests.Csv;

namespace EpiFlow.Reports.Tests.Narrative;

public sealed class SummaryTests
{
    [Fact]
    public void A_plain_run_answers_the_five_questions()
    {
        var report = new MadeUp().Report();
        var text = Summary(report);

        Assert.Equal(5, SummaryPage.Of(report).Paragraphs.Count(paragraph => paragraph.Emphasis == Emphasis.Heading));
        Assert.Contains("expected to fall from 99 in the week ending 11 April to about 50 in the week ending 2 May", text);
        Assert.Contains("Week ending 18 April: about 79 (63 to 94).", text);
        Assert.Contains("No: infections were shrinking on 11 April", text);
        Assert.Contains("falling by 3.2% a day (2.2% to 4.2%), halving about every 22 days", text);
        Assert.Contains("5 weeks from 8 March to 11 April 2031, in 3 age groups", text);
        Assert.Contains("This is the first run", text);
        Assert.Contains("Yes, as far as the checks can tell.", text);
        Assert.Contains("no later data yet", text);
        Assert.DoesNotContain("Synthetic", text);
        Assert.DoesNotContain("R-hat", text);
    }

    [Theory]
    [InlineData(1.5, "expected to rise", "Yes: infections were growing")]
    [InlineData(1.0, "no clear change is expected", "It is not clear whether")]
    public void The_words_follow_the_direction(double growth, string course, string verdict)
    {
        var text = Summary(new MadeUp { Decline = growth }.Report());

        Assert.Contains(course, text);
        Assert.Contains(verdict, text);
    }

    [Theory]
    [InlineData(3, 1.5, "caution. The data were above the forecast range in all 3 weeks reported since")]
    [InlineData(1, 0.5, "caution. The data were below the forecast range in the one week reported since")]
    [InlineData(2, 1.1, "The forecast range held in both weeks reported since.")]
    public void Later_data_are_set_against_the_forecast(int later, double factor, string finding)
    {
        var text = Summary(new MadeUp { Later = later, LaterFactor = factor }.Report());

        Assert.Contains(finding, text);
        Assert.Contains("the model was not shown those after 11 April", text);
        Assert.Equal(
            finding.Contains("caution", StringComparison.Ordinal), text.StartsWith("Some later data", StringComparison.Ordinal));
    }

    [Fact]
    public void A_run_that_did_not_converge_says_so_at_the_top_and_names_the_variant()
    {
        var text = Summary(WithLast(variant => variant with { Sampling = variant.Sampling! with { Converged = false } }));

        Assert.StartsWith("Do not use these figures", text);
        Assert.Contains("No. Do not use this run. The calculation did not settle for easing", text);
    }

    [Fact]
    public void Credible_variants_that_disagree_call_for_caution()
    {
        var text = Summary(WithLast(variant => variant with { Outlook = new MadeUp { Decline = 0.9 }.Report().Average }));

        Assert.Contains("Only with caution. Variants of the model that fit about equally well disagree: they expect from 50 to 129", text);
    }

    [Fact]
    public void A_figure_far_from_the_fit_is_named()
    {
        var text = Summary(WithLast(variant => variant with
        {
            Weight = 1,
            Fit = variant.Fit with { Points = [.. variant.Fit.Points.SkipLast(1), variant.Fit.Points[^1] with { Residual = -8 }] },
        }));

        Assert.Contains("misses 1 of the 15 figures", text);
        Assert.Contains("most of all for 75+ in the week ending 11 April", text);
    }

    [Fact]
    public void Synthetic_data_are_marked_first() =>
        Assert.StartsWith("Synthetic data", Summary(new MadeUp().Report() with { Synthetic = true }));

    [Fact]
    public void A_long_daily_forecast_is_sampled_and_only_counts_are_added_up()
    {
        var daily = new MadeUp { Cohorts = ["all"], PeriodDays = 1, Ahead = 22, Decline = 1 };

        Assert.Contains("20 March: about 100 (80 to 120).\n27 March", Summary(daily.Report()));
        Assert.Contains("About 2,200 are expected in all. The Forecast sheet gives all 22 days.", Summary(daily.Report()));
        Assert.DoesNotContain("in all", Summary((daily with { IsLevel = true }).Report()));
    }

    [Fact]
    public void A_new_release_is_compared_with_the_previous_run()
    {
        var text = Summary(After(new MadeUp { Fitted = 4, Decline = 0.75, Variants = ["easing", "step"] }));

        Assert.Contains("now end on 11 April, not 4 April, and 12 earlier figures were revised", text);
        Assert.Contains("in the week ending 18 April has risen from about 53 to about 79", text);
        Assert.Contains("expected 57 to 85 in the week ending 11 April. Since reported: 99, above the range", text);
        Assert.Contains("The previous run put R at 0.75 (0.70 to 0.80) on 4 April", text);
        Assert.Contains("now step, not easing", text);
    }

    [Fact]
    public void A_repeated_run_reports_no_change() =>
        Assert.Contains("end on the same date, and no figure was revised. The forecast is unchanged.", Summary(After(new MadeUp())));

    [Fact]
    public void A_move_that_is_slight_beside_the_range_is_not_reported_as_a_rise() =>
        Assert.Contains("The central forecast has hardly changed.", Summary(After(new MadeUp { Decline = 0.798 })));

    [Theory]
    [InlineData(0.4, "0")]
    [InlineData(-0.2, "0")]
    [InlineData(999.4, "999")]
    [InlineData(1578, "1,580")]
    [InlineData(1_234_567, "1,230,000")]
    public void Estimates_are_rounded_to_three_figures(double value, string text) => Assert.Equal(text, Words.About(value));

    [Fact]
    public void An_incomplete_week_is_scaled_up_before_the_forecast_is_set_against_it()
    {
        // Taken as final, the 150 so far would make a level epidemic look as if it were about to double.
        var report = new MadeUp { Decline = 1, Newest = 0.5 }.Report();
        var layers = SummaryPage.Of(report).Charts[0].Layers.ToDictionary(layer => layer.Values.Name, layer => layer.Values.Values);

        Assert.Contains("no clear change is expected, from about 300 in the week ending 11 April (allowing for late", Summary(report));
        Assert.Contains("11 April is about 50% complete, so its 150 should rise to about 300.", Summary(report));
        Assert.Equal([null, 150.0, 300.0], [layers["Observed"][4], layers["Incomplete"][4], layers["Model median"][4]]);
    }

    [Theory]
    [InlineData(0.5, "Since reported: 150 so far, heading for about 300, inside the range.")]
    [InlineData(null, "Since reported: 150 so far, too incomplete to compare.")]
    public void An_incomplete_week_does_not_count_against_a_forecast(double? share, string outcome)
    {
        var later = Summary(new MadeUp { Decline = 1, Later = 1, Newest = share }.Report());
        var next = Summary(After(new MadeUp { Decline = 1, Fitted = 4 }, new MadeUp { Decline = 1, Newest = share }));

        Assert.Contains(outcome, later);
        Assert.Contains("Yes, as far as the checks can tell.", later);
        Assert.Contains(outcome, next);
    }

    [Fact]
    public void A_dropped_week_is_named_and_is_not_taken_for_a_change()
    {
        var dropping = new MadeUp { Newest = null };
        var text = Summary(After(dropping, dropping));

        Assert.Contains("The newest week is incomplete, by an unknown amount, and left out of the fit.", text);
        Assert.Contains("expected to fall from 123 in the week ending 4 April", text);
        Assert.Contains("The fitted data end on the same date", text);
    }

    [Fact]
    public void Warnings_about_the_data_are_quoted()
    {
        var text = Summary(new MadeUp().Report() with { DataWarnings = ["m.csv: the data end early.", "b", "c", "d", "e"] });

        Assert.Contains("Warning: m.csv: the data end early.", text);
        Assert.Contains("has 1 more warning about the data", text);
    }

    [Fact]
    public void Only_the_end_of_a_long_window_is_drawn_beside_the_answers() =>
        Assert.Equal(16 + 3, SummaryPage.Of(new MadeUp { Fitted = 43 }.Report()).Charts[0].X.Values.Count);

    private static RunReport After(MadeUp earlier, MadeUp? now = null)
    {
        using var folder = PublishedCsvTests.WriteCsv(earlier.Report());
        return (now ?? new MadeUp()).Report() with { Previous = PreviousRunReader.Read(folder.Path) };
    }

    private static RunReport WithLast(Func<VariantReport, VariantReport> change)
    {
        var report = new MadeUp().Report();
        return report with { Variants = [report.Variants[0], change(report.Variants[1])] };
    }

    private static string Summary(RunReport report) =>
        string.Join('\n', SummaryPage.Of(report).Paragraphs.Select(paragraph => paragraph.Text));
}
