using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class SimulateTests : IDisposable
{
    private readonly TinyStudy _study = new();

    public SimulateTests() => File.Delete(_study.Folder.File(TinyStudy.DeathsFile));

    [Theory]
    [InlineData("{kind: deaths, file: deaths.csv}")]
    [InlineData("{kind: deaths, file: releases/*.xlsx}")]
    [InlineData("{kind: deaths, file: releases/}")]
    [InlineData("{kind: counts, file: d.csv, columns: {value: D}, cumulative: true}")]
    public void The_pipeline_reads_back_a_simulation_made_before_it_had_data_and_recovers_the_truth(string source)
    {
        _study.Edit(TinyStudy.PipelineFile, "{kind: deaths, file: deaths.csv}", source);
        Assert.Empty(Simulate("--set", "simulate.parameters.beta=0.38").Expect(0).Errors);
        _study.Run("--variant", "fast", "--input", _study.Output("simulation/input")).Expect(0);

        var dead = CsvRows.Read(_study.Output("simulation/trajectories.csv"))
            .Where(row => row["class"] == "D").Select(row => row.Number("people")).ToList();
        Assert.Equal(
            dead.Zip(dead.Prepend(0), (now, before) => now - before),
            CsvRows.Read(_study.Output("latest/observations.csv")).Select(row => row.Number("value")));
        var beta = CsvRows.Read(_study.Output("latest/parameters.csv"))[0];
        Assert.Equal(0.38, beta.Number("mean"), 4 * beta.Number("sd"));
        Assert.InRange(beta.Number("sd"), 0, 0.01);
    }

    [Fact]
    public void The_values_that_it_writes_give_the_same_epidemics_again_on_any_threads()
    {
        Simulate("--runs", "3", "--threads", "1", "--set", "simulate.parameters.I0=50").Expect(0);
        var first = File.ReadAllText(_study.Output("simulation/trajectories.csv"));
        Simulate("--runs", "3", "--threads", "2", "--parameters", _study.Output("simulation/parameters.csv")).Expect(0);
        Assert.Equal(first, File.ReadAllText(_study.Output("simulation/trajectories.csv")));

        var rows = CsvRows.Parse(first);
        Assert.All(rows.GroupBy(row => (row["run"], row["day"])), state => Assert.Equal(200_000, state.Sum(row => row.Number("people"))));
        Assert.Equal(3, rows.Where(row => (row["day"], row["class"]) == ("49", "S")).DistinctBy(row => row["people"]).Count());
    }

    [Theory]
    [InlineData("{kind: counts, file: deaths.csv}", "arrivals", 8)]
    [InlineData("{kind: counts, file: deaths.csv, period: 1}", "arrivals", 99)]
    [InlineData("{kind: counts, file: deaths.csv, period: 7}", "level", 15)]
    public void A_series_with_a_period_of_its_own_is_drawn_for_the_whole_window_and_forecast(string source, string kind, int rows)
    {
        _study.Edit(TinyStudy.PipelineFile, "{kind: deaths, file: deaths.csv}", source);
        _study.Edit(TinyStudy.PipelineFile, "arrivals: D", $"{kind}: D, period: 14");
        Assert.Empty(Simulate().Expect(0).Errors);
        Assert.Equal(rows, CsvRows.Read(_study.Output("simulation/input/deaths.csv")).Count);
    }

    [Fact]
    public void An_epidemic_seeded_from_data_that_it_does_not_have_draws_a_warning() =>
        Assert.Contains("No series changes", Simulate("--set", "model.initial.values.I=I0 * deaths_at_start").Expect(0).Errors);

    [Theory]
    [InlineData("simulate.parameters.bta=1", "Did you mean 'beta'?")]
    [InlineData("simulate.parameters.beta=[1, 2]", "expected one number")]
    [InlineData("sources.deaths.file=../real.csv", "inside the input folder")]
    public void A_mistake_is_refused_and_nothing_is_written(string assignment, string message)
    {
        Assert.Contains(message, Simulate("--set", assignment).Expect(2).Errors);
        Assert.False(Directory.Exists(_study.Output("simulation")));
    }

    public void Dispose() => _study.Dispose();

    private Invocation Simulate(params string[] options) => _study.Invoke(["simulate", "tiny", "--variant", "fast", .. options]);
}
