using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Tests.Csv;

public sealed class RegionalCsvTests
{
    [Fact]
    public void Each_file_holds_every_regions_own_rows_with_its_code_at_the_right()
    {
        var report = MadeUpRegions.Mixed();
        using var together = Write(report);
        var south = report.Regions[1].Report!;
        using var alone = PublishedCsvTests.WriteCsv(south with { Hub = south.Hub with { Location = "02" } });

        foreach (var file in Directory.GetFiles(alone.Path))
        {
            var own = File.ReadAllLines(file);
            var all = File.ReadAllLines(together.File(Path.GetFileName(file)));
            Assert.Equal(own[0] + ",region", all[0]);
            Assert.Equal(own.Skip(1).Select(line => line + ",02"), all.Where(line => line.EndsWith(",02", StringComparison.Ordinal)));
        }
    }

    [Fact]
    public void The_list_of_regions_gives_each_ones_status_and_headline_figures()
    {
        using var folder = Write(MadeUpRegions.Mixed());
        var rows = CsvFile.Read(folder.File("regions.csv"), row => new
        {
            Code = row.Text("region"),
            Status = row.Text("status"),
            Rate = row.Number("latest_per_100k"),
            Next = row.Number("next_q50"),
            Reason = row.Text("reason"),
        });

        Assert.StartsWith("region,name,population,status,", File.ReadLines(folder.File("regions.csv")).First());
        Assert.Equal(["all", "01", "02", "03", "04"], rows.Select(row => row.Code));
        Assert.Equal([330, 24.9, null, null], rows.Skip(1).Select(row => row.Rate));
        Assert.Equal(1.05 * 100 * Math.Pow(0.8, 6), rows[1].Next!.Value, 1e-9);
        Assert.Equal(("no_data", "The source has no counts for it."), (rows[4].Status, rows[4].Reason));
    }

    [Fact]
    public void The_manual_describes_the_files_and_columns_of_regions_and_ensembles()
    {
        var manual = File.ReadAllText(Repository.File("docs/outputs.md"));
        using var folder = Write(MadeUpRegions.Mixed());
        string[] files = ["regions.csv", "ensemble.csv"];

        var names = files.SelectMany(file => File.ReadLines(folder.File(file)).First().Split(',').Append(file));
        Assert.All(names, name => Assert.Contains($"`{name}`", manual));
    }

    [Fact]
    public void With_no_results_at_all_the_files_still_have_their_headers()
    {
        using var folder = Write(MadeUpRegions.Of(MadeUpRegions.Mixed().Regions[3]));

        Assert.EndsWith(",q95,region", Assert.Single(File.ReadAllLines(folder.File("forecast.csv"))));
    }

    [Fact]
    public void Regions_with_different_parameters_share_a_file_of_draws()
    {
        RegionReport Sampled(string code, int steps) =>
            new(new Place(code, code, null), RegionReport.Ok, null, (MadeUpRegions.OneSeries with { Steps = steps }).Report());
        using var folder = Write(MadeUpRegions.Of(Sampled("a", 1), Sampled("b", 2)));

        var rows = CsvFile.Read(folder.File("draws-base.csv"), row => (row.Text("region"), row.Number("drift[day 14]") is not null));
        Assert.Equal([("a", false), ("b", true)], rows.Distinct());
    }

    [Fact]
    public void The_previous_run_is_read_back_by_region_with_the_ensemble_as_its_headline()
    {
        var report = MadeUpRegions.Mixed();
        using var folder = Write(report);

        var previous = PreviousRunReader.ReadRegions(folder.Path);

        Assert.Null(previous("04"));
        Assert.All(report.All.Where(region => region.IsOk), region =>
        {
            var point = region.Report!.Ensemble!.Outlook.Series[0];
            Assert.Equal(point.Value.Central, previous(region.Place.Code)!.Forecast[("deaths", point.PeriodEnd)]);
        });
    }

    [Fact]
    public void A_previous_run_that_had_no_regions_cannot_be_compared_with()
    {
        using var folder = PublishedCsvTests.WriteCsv(new MadeUp().Report());

        Assert.False(PreviousRunReader.ReadRegions(folder.Path)("01")!.Readable);
    }

    [Fact]
    public void An_ensemble_adds_its_own_rows_and_its_members_to_the_forecast()
    {
        using var folder = PublishedCsvTests.WriteCsv(new MadeUp().Report().WithEnsemble());

        Assert.Equal(["average", "step", "easing", "ensemble", "pooled"], Variants(folder));
        Assert.Equal("average,deaths,2031-04-18,0.5,true", File.ReadAllLines(folder.File("ensemble.csv"))[1]);
    }

    [Fact]
    public void A_variant_named_ensemble_keeps_its_name_and_is_not_taken_for_the_headline()
    {
        var report = new MadeUp { Variants = ["ensemble", "other"] }.Report();
        var doubled = report.Variants[0] with { Outlook = report.WithEnsemble(3).Ensemble!.Outlook };
        using var plain = PublishedCsvTests.WriteCsv(report with { Variants = [doubled, report.Variants[1]] });
        using var both = PublishedCsvTests.WriteCsv(report.WithEnsemble());

        var first = report.HeadlineOf(report.Series[0])[0];
        Assert.Equal(first.Value.Central, PreviousRunReader.Read(plain.Path).Forecast[("deaths", first.PeriodEnd)]);
        Assert.Equal(["average", "ensemble", "other", "ensemble_", "pooled"], Variants(both));
    }

    [Fact]
    public void A_model_that_was_not_sampled_has_no_draws_and_empty_matrices()
    {
        using var folder = PublishedCsvTests.WriteCsv(MadeUpRegions.OneSeries.Report().Unsampled());

        Assert.Empty(Directory.GetFiles(folder.Path, "draws-*"));
        Assert.Single(File.ReadAllLines(folder.File("fisher.csv")));
        Assert.EndsWith(",0.32,,,,", File.ReadAllLines(folder.File("parameters.csv"))[1]);
        Assert.StartsWith("base,importance,", File.ReadAllLines(folder.File("evidence.csv"))[1]);
    }

    internal static TemporaryFolder Write(RegionalReport report)
    {
        var folder = new TemporaryFolder();
        PublishedFiles.WriteCsv(report, folder.Path);
        return folder;
    }

    private static IEnumerable<string> Variants(TemporaryFolder folder) =>
        CsvFile.Read(folder.File("forecast.csv"), row => row.Text("variant")).Distinct();
}
