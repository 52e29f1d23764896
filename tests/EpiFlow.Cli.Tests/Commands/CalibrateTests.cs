using EpiFlow.Cli.Tests.Support;
using EpiFlow.Pipelines.Storage;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class CalibrateTests : IDisposable
{
    private readonly TinyStudy _study = new();

    public CalibrateTests() => File.Delete(_study.Folder.File(TinyStudy.DeathsFile));

    [Fact]
    public void Given_values_are_the_truth_the_rest_are_drawn_and_the_threads_change_nothing()
    {
        Calibrate(6, "--threads", "1", "--set", "simulate.parameters.beta=0.38").Expect(0);
        var first = FileHashes.Under(_study.Output("calibration"));
        Calibrate(6, "--threads", "3", "--set", "simulate.parameters.beta=0.38").Expect(0);
        Assert.Equal(first, FileHashes.Under(_study.Output("calibration")));

        var epidemics = Read("epidemics").ToLookup(row => row["parameter"]);
        Assert.Equal(["0.38"], epidemics["beta"].Select(row => row["truth"]).Distinct());
        Assert.Equal(6, epidemics["I0"].DistinctBy(row => row["truth"]).Count());
        Assert.All(epidemics["beta"], row => Assert.Equal(0.38, row.Number("mean"), 0.03));
        Assert.Equal([("beta", "0.38"), ("I0", "")], Read("parameters").Select(row => (row["parameter"], row["truth"])));
        Assert.Equal(epidemics["beta"].Average(row => row.Number("mean") - 0.38), Read("parameters")[0].Number("bias"), 1e-12);
        Assert.False(Directory.Exists(_study.Output("runs")));
    }

    [Fact]
    public void Each_series_is_forecast_on_its_own_dates_and_compared_with_the_same_period()
    {
        Calibrate(
            6,
            "--set", "simulate.parameters={beta: 0.38, I0: 200}",
            "--set", "sources.survey={kind: counts, file: survey.csv}",
            "--set", "observations.survey={source: survey, level: R, period: 14}").Expect(0);

        // The window is five weeks, so the survey's only forecast is for week 6. A period's slip would miss every interval.
        var forecasts = Read("forecasts");
        Assert.Equal([("deaths", "1"), ("deaths", "2"), ("survey", "1")], forecasts.Select(row => (row["series"], row["horizon"])));
        Assert.All(forecasts, row => Assert.InRange(row.Number("coverage_95"), 0.6, 1));
    }

    [Fact]
    public void A_random_walk_is_drawn_on_the_knots_that_the_fit_will_have()
    {
        // The two weeks of forecast are not a whole number of gaps between knots.
        Calibrate(
            2,
            "--set", "model.walks.drift={sd: 0.02, every: 21}",
            "--set", "model.transitions.1.infection.susceptibility=beta * exp(drift)").Expect(0);
        Assert.Equal(["beta", "I0", "drift[day 14]", "drift[day 35]"], Read("parameters").Select(row => row["parameter"]));
    }

    [Fact]
    public void Epidemics_that_do_not_converge_are_counted_and_kept()
    {
        Assert.Contains("2 did not converge", Calibrate(2, "--set", "sample.max_draws=20").Expect(0).Output);
        Assert.Equal(["false", "false", "false", "false"], Read("epidemics").Select(row => row["converged"]));
    }

    [Fact]
    public void Tables_that_cannot_take_the_place_of_the_last_are_left_beside_them()
    {
        _study.Folder.Write("output/tiny/calibration", "A file in the way, which refuses the rename as an open table does on Windows.");
        Assert.Matches("close that. The new tables are in .*calibration-new", Calibrate(2).Expect(1).Errors);
        Assert.Equal(2, CsvRows.Read(_study.Output("calibration-new/parameters.csv")).Count);
    }

    [Theory]
    [InlineData("window.periods=null", "how many periods to fit")]
    [InlineData("simulate.parameters.I0=1e9", "negative")]
    [InlineData("simulate.parameters.bta=1", "Did you mean 'beta'?")]
    public void A_mistake_is_refused_and_nothing_is_written(string assignment, string message)
    {
        Assert.Contains(message, Calibrate(2, "--set", assignment).Expect(2).Errors);
        Assert.False(Directory.Exists(_study.Output("calibration")));
    }

    public void Dispose() => _study.Dispose();

    private List<Dictionary<string, string>> Read(string table) => CsvRows.Read(_study.Output($"calibration/{table}.csv"));

    private Invocation Calibrate(int epidemics, params string[] options) =>
        _study.Invoke(["calibrate", "tiny", "--variant", "fast", "--epidemics", $"{epidemics}", .. options]);
}
