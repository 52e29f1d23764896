using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

/// <summary>What a second run repeats, and what status says of it beforehand.</summary>
public sealed class RerunTests : IDisposable
{
    private readonly TinyStudy _study = new();

    public RerunTests() => _study.Run().Expect(0);

    [Fact]
    public void Running_again_computes_and_publishes_nothing()
    {
        _study.Edit(TinyStudy.PipelineFile, "format: 1", "# A comment moves every line.\nformat: 1");
        File.SetLastWriteTimeUtc(_study.Folder.File(TinyStudy.DeathsFile), DateTime.UnixEpoch);
        Assert.Empty(_study.Unfresh());
        var again = _study.Run().Expect(0);
        Assert.Empty(again.Ran);
        Assert.Contains("Nothing has changed", again.Output);
        Assert.Equal(1, _study.RunCount);
    }

    [Theory]
    [InlineData("--only forecast", "forecast fast,forecast slow")]
    [InlineData("--only fit --variant slow", "fit slow")]
    [InlineData("--only publish", "publish")]
    [InlineData("--from evidence", "evidence fast,forecast fast,evidence slow,forecast slow,publish")]
    [InlineData("--force --until fit", "ingest,observe,fit fast,fit slow")]
    public void Stages_that_are_asked_for_run_although_they_are_fresh(string options, string steps)
    {
        Assert.Equal(steps.Split(','), _study.Run(options.Split(' ')).Expect(0).Ran);
        Assert.Empty(_study.Unfresh());
    }

    [Theory]
    [InlineData("periods: 2", "periods: 3", "forecast fast,forecast slow,publish", "forecast.periods changed from 2 to 3")]
    [InlineData(
        "gamma: 0.15", "gamma: 0.16", "fit slow,sample slow,evidence slow,forecast slow,publish",
        "model.parameters.gamma changed from 0.15 to 0.16")]
    [InlineData("Infection rate", "Rate of infection", "publish", "the wording of fast changed")]
    [InlineData("A tiny study", "Another", "publish", "title changed from A tiny study to Another")]
    public void A_changed_setting_makes_only_its_own_stages_stale_and_is_named(string old, string replacement, string steps, string reason)
    {
        _study.Edit(TinyStudy.PipelineFile, old, replacement);
        var stale = _study.Unfresh();
        Assert.Equal(steps.Split(','), stale.Keys);
        Assert.StartsWith($"stale: {reason}", stale.Values.First());
        Assert.Contains(reason, _study.Run("--dry-run").Expect(0).Output);
        Assert.Equal(steps.Split(','), _study.Run().Expect(0).Ran);
    }

    [Fact]
    public void A_longer_window_is_named_as_the_reason_to_refit()
    {
        var stale = _study.Unfresh("--set", "window.periods=6");
        Assert.DoesNotContain("ingest", stale.Keys);
        Assert.Contains("window.periods changed from 5 to 6", stale["fit fast"]);
        Assert.Equal("stale: fit must run first", stale["sample fast"]);
    }

    [Fact]
    public void New_data_refit_only_where_they_lie_inside_the_window()
    {
        _study.Edit(TinyStudy.DeathsFile, "2020-04-24,0+,", "2020-04-24,0+,1");
        Assert.Equal(["ingest", "observe", "publish"], _study.Run().Expect(0).Ran);
        _study.Edit(TinyStudy.DeathsFile, "2020-03-13,0+,", "2020-03-13,0+,1");
        Assert.Equal("stale: observations.deaths in the window changed", _study.Unfresh()["fit fast"]);
    }

    [Fact]
    public void A_damaged_checkpoint_is_recomputed_to_the_same_result()
    {
        var path = Assert.Single(Directory.GetFiles(_study.Output("checkpoints/sample/fast")));
        File.WriteAllBytes(path, File.ReadAllBytes(path)[..^100]);
        Assert.Equal("stale: its checkpoint is damaged", _study.Unfresh()["sample fast"]);
        Assert.Equal(["sample fast"], _study.Run().Expect(0).Ran);
    }

    [Fact]
    public void One_stage_alone_is_refused_while_a_stage_that_it_needs_is_stale()
    {
        var refused = _study.Run("--only", "forecast", "--seed", "9").Expect(2);
        Assert.Contains("it needs fit fast, which is not up to date: seed changed from 1 to 9", refused.Errors);
    }

    public void Dispose() => _study.Dispose();
}
