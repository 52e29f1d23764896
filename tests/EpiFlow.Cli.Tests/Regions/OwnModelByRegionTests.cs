using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Regions;

public sealed class OwnModelByRegionTests : IDisposable
{
    private readonly RegionalStudy _study = new(RegionalStudy.OwnModel);

    [Fact]
    public void Each_region_has_its_own_fit_which_no_other_region_or_thread_changes()
    {
        _study.Invoke("run", "--threads", "2").Expect(0);
        var expected = _study.NextWeek("average", "02");
        Assert.NotEqual(expected["q50"], _study.NextWeek("ensemble", "02")["q50"]);
        Assert.Equal(6, _study.Rows("latest/residuals.csv").Count(row => row["region"] == "02"));

        _study.Invoke("run", "--threads", "1", "--region", "02", "--force", "--promote").Expect(0);
        Assert.Equal(expected, _study.NextWeek("average", "02"));
    }

    [Fact]
    public void A_region_that_cannot_be_fitted_is_published_with_the_reason()
    {
        _study.Edit(RegionalStudy.PlacesFile, "Lakelands,1000000", "Lakelands,");
        _study.Edit(RegionalStudy.PlacesFile, "Isles,400000", "Isles,3000");
        _study.Invoke("run", "--set", "model.initial.values.R=5000", "--set", "regions.total=false").Expect(0);
        var regions = _study.Manifest()["regions"]!.AsArray();
        Assert.Equal(["ok", "ok", "no_population", "failed"], regions.Select(region => $"{region!["status"]}"));
        Assert.NotEmpty($"{regions[3]!["reason"]}");
        Assert.Equal(["01", "02"], _study.Rows("latest/forecast.csv").Select(row => row["region"]).Distinct());
    }

    [Fact]
    public void A_mistake_in_the_model_stops_the_run_and_is_not_blamed_on_the_regions() =>
        Assert.Contains("betta", _study.Invoke("run", "--set", "model.transitions.2.rate=betta").Expect(2).Errors);

    [Fact]
    public void A_backtest_scores_the_variant_the_members_and_the_ensemble_and_resumes()
    {
        string[] options = ["--region", "01", "--set", $"backtest.first={RegionalStudy.EndOf(RegionalStudy.Weeks - 2):O}"];
        _study.Invoke("backtest", options).Expect(0);
        var models = _study.Rows("backtest/quantiles.csv").Select(row => row["model"]).Distinct();
        Assert.Equal(["ensemble", "base", "average", "pooled", "flat", "trend"], models);
        Assert.Empty(_study.Invoke("backtest", options).Expect(0).Ran);
    }

    public void Dispose() => _study.Dispose();
}
