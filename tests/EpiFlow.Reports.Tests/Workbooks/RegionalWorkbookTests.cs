using ClosedXML.Excel;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Sheets.Regions;
using EpiFlow.Reports.Tests.Csv;

namespace EpiFlow.Reports.Tests.Workbooks;

public sealed class RegionalWorkbookTests
{
    [Fact]
    public void The_workbook_is_valid_and_ranks_the_regions_by_the_rates_of_the_csv_file()
    {
        using var folder = new TemporaryFolder();
        PublishedFiles.Write(After(MadeUpRegions.Mixed()), folder.Path);
        using var workbook = new XLWorkbook(folder.File("report.xlsx"));

        WorkbookChecks.IsSound(folder.File("report.xlsx"), workbook);
        var rows = workbook.Worksheet("Regions").Tables.Single().DataRange.Rows().ToList();
        var rates = CsvFile.Read(folder.File("regions.csv"), row => row.Number("latest_per_100k")).OfType<double>();
        Assert.Equal(["All regions", "North", "South", "Isles", "West"], rows.Select(row => row.Field("Region").GetText()));
        Assert.Equal(rates, rows.Take(3).Select(row => row.Field("Latest per 100,000").GetDouble()), (a, b) => Math.Abs(a - b) < 1e-9);
        Assert.Equal("No data", rows[^1].Field("Checks").GetText());
        Assert.Equal("The source has no counts for it.", workbook.Worksheet("Failed regions").LastCellUsed()!.GetText());
    }

    [Fact]
    public void The_summary_says_what_is_counted_where_it_is_rising_and_which_regions_are_missing()
    {
        var page = RegionalSummaryPage.Of(MadeUpRegions.Mixed());
        var text = Summary(MadeUpRegions.Mixed());

        Assert.Equal("Made-up fever: admissions in 4 regions, by date of admission", page.Subtitle);
        Assert.StartsWith("There is no forecast for West.", text);
        Assert.Contains("What is expected in all regions together?", text);
        Assert.Contains("the sum of the regions' forecasts", text);
        Assert.Contains("The total leaves out West", text);
        Assert.Contains("a rise is expected in 1 of the 3 regions, a fall in 1, and no clear change in 1", text);
        Assert.Contains("Rising: South (249 to about 376).", text);
        Assert.Contains("Highest now per 100,000 people: North (330) and South (24.9).", text);
        Assert.Contains("In part. Every check was passed in 3 of the 4 regions.", text);
    }

    [Fact]
    public void Every_region_with_results_has_a_small_chart() => Assert.Equal(
        ["North", "South", "Isles"],
        RegionalWorkbook.Of(MadeUpRegions.Mixed()).Pages.SelectMany(page => page.Panels).Select(chart => chart.Title));

    [Fact]
    public void A_very_wide_interval_runs_off_a_small_chart_so_that_the_data_can_be_read()
    {
        var region = MadeUpRegions.Mixed().Regions[1];
        var run = region.Report!;
        var skewed = run.Ensemble!.Outlook.Series.Select(
            point => point with { Value = new Estimate(0, [.. point.Value.Quantiles.Select((value, k) => k > 18 ? 9 * value : value)]) });
        var ensemble = run.Ensemble with { Outlook = run.Ensemble.Outlook with { Series = [.. skewed] } };

        Assert.Null(RankingPages.Panel(region).ValueMax);
        Assert.Equal(800, RankingPages.Panel(region with { Report = run with { Ensemble = ensemble } }).ValueMax);
    }

    [Fact]
    public void A_region_that_did_not_converge_is_named_at_the_top()
    {
        var report = MadeUpRegions.Mixed();
        var run = report.Regions[0].Report!;
        var unsettled = run with { Variants = [run.Variants[0] with { Sampling = new SamplingReport([], Converged: false, 0) }] };

        var north = report.Regions[0] with { Status = "unconverged", Report = unsettled };
        var text = Summary(report with { Regions = [north, report.Regions[1]] });

        Assert.StartsWith("Do not use the figures for North.", text);
    }

    [Fact]
    public void Regions_whose_forecast_has_risen_are_named() =>
        Assert.Contains("risen in 1 of the 3 regions and fallen in none.\nRisen: South.", Summary(After(MadeUpRegions.Mixed())));

    [Fact]
    public void A_run_in_which_every_region_failed_still_says_so()
    {
        var failed = MadeUpRegions.Mixed().Regions[3];
        var report = MadeUpRegions.Of(failed, failed with { Place = new Place("05", "East", null) });
        using var folder = new TemporaryFolder();

        PublishedFiles.Write(report, folder.Path);

        Assert.Contains("No. Do not use this run.", Summary(report));
    }

    [Fact]
    public void A_single_region_gets_the_full_workbook_and_still_its_column()
    {
        using var folder = new TemporaryFolder();
        PublishedFiles.Write(MadeUpRegions.Of(MadeUpRegions.Mixed().Regions[0]), folder.Path);
        using var workbook = new XLWorkbook(folder.File("report.xlsx"));

        WorkbookChecks.All(folder.Path);
        Assert.Equal("Admissions in North", workbook.Worksheet(1).Cell("A2").GetText());
        Assert.EndsWith(",region", File.ReadLines(folder.File("forecast.csv")).First());
    }

    /// <summary>The report after a run in which the South grew more slowly.</summary>
    private static RegionalReport After(RegionalReport report)
    {
        var slower = MadeUpRegions.Region("02", "South", 1e6, MadeUpRegions.OneSeries with { Decline = 1.1, Fitted = 4 });
        using var folder = RegionalCsvTests.Write(report with { Regions = [report.Regions[0], slower, report.Regions[2]] });
        var previous = PreviousRunReader.ReadRegions(folder.Path);
        var regions = report.Regions.Select(
            region => region.Report is { } run ? region with { Report = run with { Previous = previous(region.Place.Code) } } : region);
        return report with { Regions = [.. regions] };
    }

    private static string Summary(RegionalReport report) =>
        string.Join('\n', RegionalSummaryPage.Of(report).Paragraphs.Select(paragraph => paragraph.Text));
}
