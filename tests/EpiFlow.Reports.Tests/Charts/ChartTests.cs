using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Workbooks.Drawing;

namespace EpiFlow.Reports.Tests.Charts;

public sealed class ChartTests
{
    [Fact]
    public void The_stacked_bands_of_a_fan_end_at_the_forecasts_quantiles()
    {
        var report = new MadeUp().Report();
        var last = report.Average.Headline(report.Series[0])[^1].Value;

        var chart = ForecastCharts.Fan(report, report.Series[0]);
        var heights = new NativeChart(chart).Series.Where(series => series.Kind is NativeSeriesKind.Floor or NativeSeriesKind.Strip)
            .Select(layer => (double)layer.Values.Values[^1]!).ToList();

        Assert.Equal([last.Q05, last.Q25], chart.Bands.Select(band => (double)band.Lower.Values[^1]!));
        Assert.Equal(
            [last.Q05, last.Q25, last.Q75, last.Q95],
            heights.Select((_, k) => heights.Take(k + 1).Sum()),
            (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void The_rule_stands_at_the_end_of_the_window_and_later_data_are_told_apart()
    {
        var report = new MadeUp { Later = 1 }.Report();
        var chart = ForecastCharts.Fan(report, report.Series[0]);

        Assert.Equal(report.WindowEnd, chart.X.Values[Assert.Single(chart.Rules).Position]);
        Assert.Equal([report.WindowEnd.AddDays(7)], DatesOf("Observed later"));

        IEnumerable<object?> DatesOf(string name) =>
            chart.X.Values.Where((_, k) => chart.Layers.Single(layer => layer.Values.Name == name).Values.Values[k] is not null);
    }

    [Fact]
    public void Early_high_values_of_R_are_cut_off_and_named_so_that_the_latest_can_be_read()
    {
        var report = new MadeUp { Fitted = 9 }.Report();
        var growth = report.Average.Growth.Select(point => point.Day < 15 ? point with { Reproduction = MadeUp.Around(3.8, 0.4) } : point);

        var chart = GrowthPage.Reproduction(report with { Average = report.Average with { Growth = [.. growth] } });

        Assert.Equal(1.5, chart.ValueMax);
        Assert.Contains("3.8", chart.Title);
        Assert.Null(GrowthPage.Reproduction(report).ValueMax);
    }

    [Fact]
    public void After_a_missing_week_the_fan_opens_from_the_last_figure_that_is_known()
    {
        var report = MadeUpRegions.OneSeries.Report().Summed();
        var known = report.Series[0].Observations
            .Select(datum => datum.PeriodEnd == report.WindowEnd ? datum with { Value = null } : datum);
        var series = new SeriesReport("deaths", "Deaths", 7, [.. known]);

        Chart[] charts = [ForecastCharts.Fan(report, series), ForecastCharts.Brief(report, series, 9, "Median").Titled("Title", series)];

        Assert.All(charts, chart => Assert.Equal(41.0, chart.Bands[0].Upper.Values[^5]));
        Assert.All(charts, chart => Assert.DoesNotContain(report.WindowEnd, chart.X.Values));
    }

    [Fact]
    public void Intervals_by_age_are_floating_bars()
    {
        var charts = RunWorkbook.Of(new MadeUp().Report()).Pages.Single(page => page.Name == "Forecast by age").Charts;

        Assert.Equal([true, true], charts.Select(chart => new NativeChart(chart).HasFloatingBars));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_variants_have_a_chart_of_their_own_only_if_there_are_several(int variants)
    {
        var report = new MadeUp { Variants = new MadeUp().Variants[..variants] }.Report();

        Assert.Equal(variants, ForecastPages.Of(report).First().Charts.Count);
    }

    [Fact]
    public void A_band_that_starts_late_has_no_wedge_from_the_axis()
    {
        var chart = Chart.Over([1, 2], "Day", day => MadeUp.Start.AddDays(day))
            .Band("Band", day => day == 2 ? new(10, 8, 12) : null)
            .Titled("Title", "Value");

        Assert.Equal<object?>([10.0, 8.0, 0.0, 4.0], new NativeChart(chart).Series.SelectMany(series => series.Values.Values));
    }

    [Fact]
    public void A_layer_with_nothing_to_show_is_left_out()
    {
        var chart = Chart.Over(["a", "b"], "Name", name => name).Line("Missing", _ => double.NaN, Palette.Main).Titled("Title", "Value");

        Assert.True(chart.IsEmpty);
    }

    [Fact]
    public void No_two_of_the_first_36_lines_look_alike() =>
        Assert.Equal(36, Enumerable.Range(0, 36).Select(Palette.Category).DistinctBy(style => (style.Colour, style.Dash)).Count());

    [Fact]
    public void The_density_of_uniform_draws_is_flat_right_up_to_their_bounds()
    {
        var curve = KernelDensity.Of([.. Enumerable.Range(0, 2000).Select(k => (k + 0.5) / 1000)], value => value is >= 0 and <= 2);

        Assert.NotEmpty(curve);
        Assert.All(curve, point => Assert.Equal(0.5, point.Density, 0.03));
    }
}
