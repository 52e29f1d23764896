using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Regions;

public sealed class RegionalScreeningTests : IDisposable
{
    private const int Newest = RegionalStudy.Weeks - 1;

    private readonly RegionalStudy _study = new();

    [Fact]
    public void A_wrong_count_in_one_region_is_kept_out_of_that_region_and_the_total_until_it_is_accepted()
    {
        _study.WriteCounts((_, region, week, count) => region == 3 && week == Newest ? 10 * count : count);
        var date = $"{RegionalStudy.EndOf(Newest):O}";
        Assert.Contains($"counts.csv, region 04: the count for {date}", _study.Invoke("run").Expect(0).Errors);
        Assert.Equal(["04"], _study.Manifest()["findings"]!.AsArray().Select(finding => $"{finding!["region"]}"));
        Assert.Contains("counts.csv, region 04", _study.Invoke("check").Expect(5).Output);
        var newest = _study.Rows("latest/observations.csv").Where(row => row["period_end"] == date).ToList();
        Assert.Equal([true, true, true, false, false], newest.Select(row => row["value"].Length > 0).OrderDescending());
        Assert.Equal(_study.NextWeek("ensemble", "01")["period_end"], _study.NextWeek("ensemble", "04")["period_end"]);
        Assert.InRange(_study.NextWeek("ensemble", "04").Number("q50") / RegionalStudy.Count(3, Newest + 1), 0.5, 2);

        _study.Edit(
            RegionalStudy.PipelineFile, "regions: {source", $"screening: {{accept: {{date: {date}, region: '4'}}}}\nregions: {{source");
        Assert.Contains("no region has the code '4'", _study.Invoke("run").Expect(2).Errors);
        _study.Edit(RegionalStudy.PipelineFile, "'4'", "'04'");
        _study.Invoke("run").Expect(0);
        _study.Invoke("check").Expect(0);
    }

    [Fact]
    public void A_surge_in_every_region_at_once_gets_through()
    {
        _study.WriteCounts((_, _, week, count) => week == Newest ? 5 * count / 2 : count);
        var errors = _study.Invoke("run", "--until", "observe").Expect(0).Errors;
        Assert.Contains("It was kept", errors);
        Assert.DoesNotContain("set aside", errors);
    }

    [Fact]
    public void The_check_names_a_region_that_has_no_forecast()
    {
        _study.WriteCounts((_, region, _, count) => region == 1 ? null : count);
        _study.Invoke("run").Expect(0);
        Assert.Contains("The region Eastfold (02) has the status no_data", _study.Invoke("check").Expect(5).Output);
    }

    public void Dispose() => _study.Dispose();
}
