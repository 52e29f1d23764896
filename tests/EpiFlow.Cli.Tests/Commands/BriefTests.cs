using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class BriefTests : IDisposable
{
    private readonly TinyStudy _study = new();

    private string Brief => File.ReadAllText(_study.Output("latest/report.html"));

    [Fact]
    public void A_run_ends_with_its_forecast_and_verdict_also_when_nothing_has_changed()
    {
        foreach (var output in new[] { _study.Run().Expect(0).Output, _study.Run().Expect(0).Output })
        {
            Assert.Contains("expected to rise from 1,049 in the week ending 10 April", output);
            Assert.Contains("Can this run be trusted? ", output);
            Assert.Contains($"Brief: {Path.GetFullPath(_study.Output("latest/report.html"))}", output);
        }
    }

    [Fact]
    public void A_new_threshold_refits_nothing_and_a_rate_is_the_count_that_the_population_makes_it()
    {
        _study.Run().Expect(0);
        var median = Math.Round(CsvRows.Read(_study.Output("latest/forecast.csv")).First(row => row["kind"] == "stochastic").Number("q50"));
        var thresholds = FormattableString.Invariant($"{{Count: {median}, Rate: {{rate: {median / 2}}}}}");
        _study.Edit(TinyStudy.PipelineFile, "forecast:", $"publish: {{thresholds: {thresholds}}}\nforecast:");
        Assert.Equal(["publish"], _study.Run().Expect(0).Ran);

        var chances = CsvRows.Read(_study.Output("latest/decisions.csv"))
            .FindAll(row => (row["measure"], row["period_end"]) == ("above", "2020-04-17"));
        Assert.Equal([median, median], chances.Select(row => row.Number("level")));
        Assert.All(chances, row => Assert.Equal(0.5, row.Number("probability"), 0.06));
    }

    [Fact]
    public void The_track_record_outlives_the_runs_and_leaves_out_experiments()
    {
        _study.Edit(TinyStudy.PipelineFile, "  slow: {parameters: {gamma: 0.15}}\n", "");
        _study.Edit(TinyStudy.PipelineFile, "forecast:", "keep: {runs: 1}\nforecast:");
        _study.Run().Expect(0);
        _study.Run("--set", "window.periods=4").Expect(0);
        Assert.Contains("There is no track record yet", Brief);
        foreach (var periods in new[] { 6, 7, 8 })
        {
            _study.Edit(TinyStudy.PipelineFile, $"periods: {periods - 1}}}", $"periods: {periods}}}");
            _study.Run().Expect(0);
        }

        Assert.Contains("Of the last 3 forecasts for a week ahead", Brief);
        Assert.Equal(2 + 1, _study.RunCount);
        Assert.True(File.Exists(_study.Output("latest/charts/track-record.svg")));

        // Damage costs only what was damaged.
        File.WriteAllText(_study.Output("track-record/2020-04-17.json"), "{\"format\": 1, \"forecasts\": [");
        _study.Edit(TinyStudy.PipelineFile, "title: ", "title: Still ");
        _study.Run().Expect(0);
        Assert.Contains("Of the last 2 forecasts for a week ahead", Brief);
    }

    [Fact]
    public void The_track_record_starts_from_the_run_that_the_first_release_left()
    {
        _study.Restore("FirstRelease");
        _study.Edit(TinyStudy.PipelineFile, "periods: 5", "periods: 6");
        _study.Run().Expect(0);
        Assert.Contains("The one forecast so far for a week ahead", Brief);
    }

    public void Dispose() => _study.Dispose();
}
