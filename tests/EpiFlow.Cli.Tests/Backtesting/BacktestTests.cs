using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Scheduling;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Pipelines.Storage;
using EpiFlow.Pipelines.Studies.Backtests;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Backtesting;

public sealed class BacktestTests : IDisposable
{
    private static readonly string[] Fast = ["--variant", "fast"];

    private readonly TinyStudy _study = TinyReleases.Study();

    [Fact]
    public void Each_release_is_scored_against_the_newest_for_every_model_and_horizon_with_an_outcome()
    {
        var output = _study.Backtest("--set", "backtest.split=2020-04-10").Expect(0).Output;
        Assert.StartsWith(
            "model,as_of,horizon,period_end,observed,q05,q50,q95,wis,wis_log,", File.ReadAllText(_study.Output("backtest/scores.csv")));
        var scores = _study.Rows("scores.csv");
        Assert.Equal(["fast", "slow", "average", "flat", "trend"], scores.Select(row => row["model"]).Distinct());
        Assert.All(scores.GroupBy(row => row["model"]), rows => Assert.Equal(
            ["04-10 1 04-17 1464", "04-10 2 04-24 1412", "04-10 3 05-01 1016", "04-17 1 04-24 1412", "04-17 2 05-01 1016"],
            rows.Select(row => $"{row["as_of"][5..]} {row["horizon"]} {row["period_end"][5..]} {row["observed"]}")));
        Assert.Equal([1000, 1400], scores.Where(row => row["model"] == "flat").Select(row => row.Number("q50")).Distinct());

        var summary = _study.Rows("summary.csv").Where(row => (row["model"], row["horizon"]) == ("average", "all")).ToList();
        Assert.Equal(["all 5", "early 3", "late 2"], summary.Select(row => $"{row["origins"]} {row["forecasts"]}"));
        Assert.Equal(scores.Where(row => row["model"] == "average").Average(row => row.Number("wis")), summary[0].Number("wis"), 1e-9);
        Assert.Contains("Origins after 10 April 2020", output);
        using var workbook = new XLWorkbook(_study.Output("backtest/report.xlsx"));
        WorkbookChecks.IsSound(_study.Output("backtest/report.xlsx"), workbook);
        Assert.Null(_study.CurrentRun);
    }

    [Fact]
    public void An_origin_gives_the_forecast_that_a_run_as_of_its_date_gives()
    {
        _study.Backtest("--set", "backtest.first=2020-04-17").Expect(0);
        _study.Run("--as-of", "2020-04-17", "--set", "window.periods=6", "--set", "forecast.periods=3").Expect(0);
        var run = CsvRows.Read(_study.Output("latest/forecast.csv"))
            .Where(row => (row["variant"], row["kind"]) == ("average", "stochastic"));
        var scored = _study.Rows("scores.csv").Where(row => row["model"] == "average");
        Assert.Equal(run.Take(2).Select(Forecast), scored.Select(Forecast));

        static string Forecast(Dictionary<string, string> row) => $"{row["period_end"]} {row["q05"]} {row["q50"]} {row["q95"]}";
    }

    [Fact]
    public void Another_forecasters_hub_files_are_scored_on_the_tasks_in_common()
    {
        var folder = _study.Folder.File("rival");
        Assert.Contains("--compare", _study.Backtest([.. Fast, "--compare", folder]).Expect(2).Errors);
        Assert.False(Directory.Exists(_study.Output("backtest-origins/2020-04-10")));

        // With no spread, the score is the absolute error.
        var rows = Estimate.Levels.Select(level =>
            FormattableString.Invariant($"2020-04-17,deaths,0,2020-04-17,tiny,quantile,{level},1400\n"));
        const string Header = "reference_date,target,horizon,target_end_date,location,output_type,output_type_id,value\n";
        _study.Folder.Write("rival/2020-04-17-other-model.csv", Header + string.Concat(rows));
        Assert.Contains("other-model", _study.Backtest([.. Fast, "--compare", folder]).Expect(0).Output);
        var skill = _study.Rows("skill.csv")[0];
        Assert.Equal(("other-model", "1"), (skill["reference"], skill["forecasts"]));
        Assert.Equal(_study.Rows("scores.csv")[0].Number("wis") / (1464 - 1400), skill.Number("relative_wis"), 1e-9);
    }

    [Fact]
    public void Altering_data_dated_after_an_origin_leaves_its_forecast_unchanged()
    {
        _study.Backtest(Fast).Expect(0);
        var before = Forecasts();
        _study.Edit(TinyReleases.Second, ",1400", ",1100");
        _study.Edit(TinyReleases.Newest, ",570", ",770");
        _study.Edit(TinyReleases.Newest, ",1412", ",2412");
        _study.WriteMobility(fallsAfter: new(2020, 4, 10));
        Directory.Delete(_study.Output(""), recursive: true);
        _study.Backtest([.. Fast, "--threads", "1"]).Expect(0);
        Assert.Equal(before["2020-04-10"], Forecasts()["2020-04-10"]);
        Assert.NotEqual(before["2020-04-17"], Forecasts()["2020-04-17"]);

        ILookup<string, string> Forecasts() => _study.Rows("quantiles.csv").ToLookup(row => row["as_of"], row => row["predicted"]);
    }

    [Fact]
    public void A_rerun_computes_nothing_and_a_new_release_fits_only_the_new_origin()
    {
        _study.Backtest(Fast).Expect(0);
        var (stored, scores) = (Checkpoints(), File.ReadAllText(_study.Output("backtest/scores.csv")));
        Assert.Empty(_study.Backtest(Fast).Expect(0).Ran);
        Assert.Equal(scores, File.ReadAllText(_study.Output("backtest/scores.csv")));
        Assert.Equal(stored, Checkpoints());

        File.Copy(_study.Folder.File(TinyStudy.DeathsFile), _study.Folder.File("input/tiny/releases/next.csv"));
        _study.Backtest(Fast).Expect(0);
        Assert.StartsWith("2020-05-01/", Assert.Single(Checkpoints().Except(stored), file => file.Key.Contains("/sample/")).Key);

        SortedDictionary<string, string> Checkpoints() => FileHashes.Under(_study.Output("backtest-origins"));
    }

    [Fact]
    public async Task A_scheduled_backtest_publishes_only_what_is_new_or_was_altered()
    {
        _study.Edit(TinyStudy.PipelineFile, "  slow: {parameters: {gamma: 0.15}}\n", "");
        _study.Schedule("""{"Pipeline": "tiny", "Cron": "0 0 0 1 1 ? 2099", "Command": "backtest"}""");
        var first = await Night(1);
        Assert.Equal(first, await Night(2));

        File.Delete(_study.Output("backtest/summary.csv"));
        Assert.Equal(first.Keys, (await Night(3)).Keys);
        _study.Edit(TinyReleases.Newest, ",1016", ",1020");
        var revised = await Night(4);
        Assert.NotEqual(first["scores.csv"], revised["scores.csv"]);
        Assert.Equal(revised, await Night(5));
        Assert.Equal(["published", "unchanged", "published", "published", "unchanged"], _study.Outcomes("backtest"));

        async Task<SortedDictionary<string, string>> Night(int day)
        {
            var end = Assert.Single(await RunningScheduler.Night($"2031-01-0{day} 12:00", _study.Folder.Path, 1, "--now"));
            Assert.Equal("run_succeeded", $"{end["event"]}");
            Assert.Matches(@"^Ended as \w+ in [\d.]+ s\.$", $"{end["message"]}");
            return FileHashes.Under(_study.Output("backtest"));
        }
    }

    [Fact]
    public void Origins_run_as_separate_jobs_and_publishing_lists_those_still_missing()
    {
        Job().RunOrigin(new(2020, 4, 17));
        Assert.Equal(
            [(new DateOnly(2020, 4, 10), FitStatus.Missing), (new DateOnly(2020, 4, 17), FitStatus.Converged)],
            Job().Publish().Fits.Select(fit => (fit.AsOf, fit.Status)).Distinct());
        Assert.Equal(["2020-04-17"], _study.Rows("scores.csv").Where(row => row["model"] == "slow").Select(row => row["as_of"]).Distinct());
        Assert.Equal(["forecast from 1 origin"], _study.Backtest().Expect(0).Ran);
        Assert.Empty(Job().Publish().Problems);

        Backtest Job() =>
            TinyReleases.Open(_study.Folder.File(TinyStudy.PipelineFile), _study.Folder.File("input/tiny"), _study.Output(""));
    }

    [Fact]
    public void A_release_that_cannot_be_used_is_reported_and_the_other_origins_are_scored()
    {
        var rival = File.ReadAllText(_study.Folder.File(TinyReleases.Second)).Replace(",93", ",94");
        _study.Folder.Write("input/tiny/releases/rival.csv", rival);
        Assert.Contains("fast at 2020-04-17 has no forecast", _study.Backtest(Fast).Expect(4).Errors);
        Assert.Equal(["converged", "failed"], _study.Rows("origins.csv").Select(row => row["status"]));
        Assert.Equal(["2020-04-10"], _study.Rows("scores.csv").Select(row => row["as_of"]).Distinct());
    }

    [Fact]
    public void A_variant_that_cannot_be_forecast_is_reported_and_the_others_are_scored()
    {
        _study.Edit(TinyStudy.PipelineFile, "0.95 * gamma", "\"0.95 * gamma - step(t, fails)\"");
        _study.Edit(TinyStudy.PipelineFile, "gamma: 0.2", "gamma: 0.2\n    fails: 1000");
        var errors = _study.Backtest("--set", "variants.slow.parameters.fails=58").Expect(4).Errors;
        Assert.Contains("slow at 2020-04-17 has no forecast", errors);
        Assert.Equal(["converged", "converged", "converged", "failed"], _study.Rows("origins.csv").Select(row => row["status"]));
        Assert.Equal(3, _study.Rows("scores.csv").Count(row => row["model"] == "average"));
    }

    [Fact]
    public void A_fit_that_does_not_converge_is_scored_and_marked()
    {
        var errors = _study.Backtest([.. Fast, "--set", "sample.max_draws=20"]).Expect(4).Errors;
        Assert.Contains("fast at 2020-04-10 did not converge", errors);
        Assert.Equal(5, _study.Rows("scores.csv").Count(row => (row["model"], row["converged"]) == ("fast", "false")));
    }

    [Fact]
    public void A_single_file_is_cut_at_the_end_of_each_period()
    {
        _study.Backtest([.. Fast, "--set", "sources.deaths.file=deaths.csv", "--set", "backtest.first=2020-04-20"]).Expect(0);
        Assert.Equal(["2020-04-24", "2020-05-01"], _study.Rows("origins.csv").Select(row => row["as_of"]));
    }

    [Theory]
    [InlineData("backtest.first=2020-04-18", "There are 2, from 2020-04-10 to 2020-04-17")]
    [InlineData("backtest={first: 2020-04-17, last: 2020-04-10}", "a date on or after 'backtest.first'")]
    [InlineData("backtest.frist=2020-04-17", "unknown key 'frist'")]
    [InlineData("variants.flat.description=Level", "a backtest has a baseline of this name")]
    [InlineData("model.transitions.2.rate=gama", "gama")]
    public void A_mistake_is_refused_before_any_fit(string assignment, string message)
    {
        Assert.Contains(message, _study.Backtest("--set", assignment).Expect(2).Errors);
        Assert.False(Directory.Exists(_study.Output("backtest-origins/2020-04-10")));
    }

    [Fact]
    public void The_baselines_match_their_reference_scores_on_the_published_releases()
    {
        var backtest = TinyReleases.Open(
            Repository.File("pipelines/england-wales-nightly.yaml"), Repository.Shared("data/nightly"), _study.Output(""),
            "backtest.first=2020-04-17");
        var report = backtest.Describe();
        var means = report.Summaries.Where(row => row is { Origins: OriginSet.All, Horizon: null }).ToDictionary(row => row.Model);
        Assert.Equal(17, report.Origins.Count);
        Assert.Equal(51, means["flat"].Scores.Count);
        Assert.Equal(488, means["flat"].Wis, 2.0);
        Assert.Equal(0.206, means["trend"].WisLog, 0.0005);
    }

    public void Dispose() => _study.Dispose();
}
