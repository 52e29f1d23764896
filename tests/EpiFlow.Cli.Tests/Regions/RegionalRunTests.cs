using System.Text.Json.Nodes;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Regions;

public sealed class RegionalRunTests : IDisposable
{
    private const int Newest = RegionalStudy.Vintages - 1;
    private const int LastWeek = RegionalStudy.Weeks - 1;

    private readonly RegionalStudy _study = new();

    [Fact]
    public void One_command_forecasts_every_region_and_their_total_and_a_second_does_nothing()
    {
        _study.Invoke("run").Expect(0);
        var regions = _study.Rows("latest/regions.csv");
        Assert.Equal(["01", "02", "04", "NA", "total"], regions.Select(row => row["region"]).Order(StringComparer.Ordinal));
        Assert.All(regions, row => Assert.Equal("ok", row["status"]));
        foreach (var (index, code) in RegionalStudy.Codes.Index())
        {
            var next = Forecast("ensemble", code);
            Assert.InRange(RegionalStudy.Count(index, RegionalStudy.Weeks), next.Number("q05"), next.Number("q95"));
            Assert.All(["average", "pooled"], member => Assert.True(Forecast(member, code).Number("q50") > 0));
        }

        Assert.Empty(_study.Invoke("run").Expect(0).Ran);
    }

    [Fact]
    public void The_total_is_the_sum_of_its_regions_and_wider_than_independent_errors_would_make_it()
    {
        _study.Invoke("run").Expect(0);
        var parts = RegionalStudy.Codes.Select(code => Forecast("ensemble", code)).ToList();
        var total = Forecast("ensemble", "total");
        Assert.Equal(1, total.Number("mean") / parts.Sum(part => part.Number("mean")), 0.02);
        var independent = Math.Sqrt(parts.Sum(part => Math.Pow(Width(part), 2)));
        Assert.InRange(Width(total), 1.25 * independent, 1.05 * parts.Sum(Width));

        static double Width(Dictionary<string, string> row) => row.Number("q95") - row.Number("q05");
    }

    [Fact]
    public void A_total_that_the_source_publishes_is_found_and_not_added_to_its_own_parts()
    {
        var lines = File.ReadAllLines(_study.Folder.File(RegionalStudy.CountsFile)).Skip(1).Select(line => line.Split(','));
        var nation = lines.GroupBy(cells => $"{cells[0]},{cells[1]}", cells => int.Parse(cells[3], provider: null))
            .Select(week => $"{week.Key},UK,{week.Sum()}");
        File.AppendAllLines(_study.Folder.File(RegionalStudy.CountsFile), nation);
        File.AppendAllText(_study.Folder.File(RegionalStudy.PlacesFile), "UK,The nation,6400000\n");
        _study.Invoke("run").Expect(0);
        Assert.Equal(["01", "02", "04", "NA", "UK"], Statuses().Keys.Order(StringComparer.Ordinal));
        var parts = RegionalStudy.Codes.Sum(code => Forecast("ensemble", code).Number("mean"));
        Assert.Equal(1, Forecast("ensemble", "UK").Number("mean") / parts, 0.02);
    }

    [Fact]
    public void A_revision_in_one_region_refits_only_that_one_and_the_total()
    {
        _study.Invoke("run").Expect(0);
        _study.WriteCounts((vintage, region, week, count) => (vintage, region, week) == (Newest, 1, LastWeek - 3) ? count + 3 : count);
        var stale = JsonNode.Parse(_study.Invoke("status", "--json").Expect(0).Output)!["stages"]!.AsArray()
            .Where(step => $"{step!["stage"]}" == "fit" && $"{step["state"]}" != "fresh");
        Assert.Equal(["02", "total"], stale.Select(step => $"{step!["region"]}"));

        _study.Invoke("run").Expect(0);
        var refitted = _study.Manifest()["stages"]!.AsArray().Where(step => $"{step!["stage"]}" == "fit" && !(bool)step["reused"]!);
        Assert.Equal(["02", "total"], refitted.Select(step => $"{step!["region"]}"));
    }

    [Fact]
    public void The_numbers_depend_neither_on_the_threads_nor_on_the_order_of_the_regions_nor_on_which_are_chosen()
    {
        _study.Invoke("run", "--threads", "1").Expect(0);
        var expected = Forecast("ensemble", "NA");
        _study.Invoke("run", "--threads", "3", "--force", "--set", "regions.list=['04', NA, '02', '01']", "--promote").Expect(0);
        Assert.Equal(expected, Forecast("ensemble", "NA"));

        _study.Invoke("run", "--region", "lakelands", "--promote").Expect(0);
        Assert.Equal(expected, Forecast("ensemble", "NA"));
        Assert.Equal(["NA"], Statuses().Keys);
    }

    [Fact]
    public void Regions_with_no_data_no_population_or_only_zeros_hold_up_none_of_the_others()
    {
        _study.WriteCounts((_, region, _, count) => region switch { 1 => null, 3 => 0, _ => count });
        _study.Edit(RegionalStudy.PlacesFile, "Lakelands,1000000", "Lakelands,");
        Assert.Contains("Eastfold (02): no forecast", _study.Invoke("run").Expect(0).Errors);
        Assert.Equal(["ok", "no_data", "ok", "ok"], RegionalStudy.Codes.Select(code => Statuses()[code]));
        var unpeopled = Forecast("ensemble", "NA");
        Assert.InRange(RegionalStudy.Count(2, RegionalStudy.Weeks), unpeopled.Number("q05"), unpeopled.Number("q95"));
        Assert.Equal(0, Forecast("ensemble", "04").Number("q50"));
        Assert.Equal("no_data", $"{_study.Manifest()["regions"]![1]!["status"]}");
    }

    [Fact]
    public void A_region_that_the_table_lacks_is_not_left_out_in_silence()
    {
        _study.Edit(RegionalStudy.PlacesFile, "04,Isles,400000\n", "");
        Assert.Contains("had counts but no row in 'places'", _study.Invoke("run").Expect(0).Errors);
        Assert.DoesNotContain("04", Statuses().Keys);
    }

    [Fact]
    public void A_scenario_with_less_activity_lowers_the_ready_made_forecast()
    {
        _study.Invoke("run", "--region", "01", "--set", "forecast.scenarios.calm.activity=0.7").Expect(0);
        var last = _study.Rows("latest/scenarios.csv").Where(row => row["variant"] == "average")
            .GroupBy(row => row["scenario"]).ToDictionary(rows => rows.Key, rows => rows.Last().Number("q50"));
        Assert.True(last["calm"] < 0.7 * last.Values.Max());
    }

    [Theory]
    [InlineData("run", "--region", "Northmore", "Did you mean 'Northmoor'?")]
    [InlineData("run", "--set", "regions.list=[Eastfolt]", "Did you mean 'Eastfold'?")]
    [InlineData("run", "--set", "regions.list=['01', '01']", "listed twice")]
    [InlineData("run", "--set", "population=5000", "each region has its own")]
    [InlineData("run", "--set", "observations.admissions.arrivals=I", "has no classes to name")]
    [InlineData("run", "--set", "variants.other.description=x", "has no model file or variants")]
    [InlineData("run", "--set", "ensemble.weights.pooled=0", "a weight above 0")]
    [InlineData("simulate", "--seed", "2", "works on a model of one's own, in one place")]
    public void A_mistake_is_named_with_its_remedy(string command, string option, string value, string expected) =>
        Assert.Contains(expected, _study.Invoke(command, option, value).Expect(2).Errors);

    public void Dispose() => _study.Dispose();

    private Dictionary<string, string> Statuses() =>
        _study.Rows("latest/regions.csv").ToDictionary(row => row["region"], row => row["status"]);

    private Dictionary<string, string> Forecast(string variant, string region) => _study.NextWeek(variant, region);
}
