using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Examples;

public sealed class ShippedExampleTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Theory]
    [InlineData("sir")]
    [InlineData("seird")]
    [InlineData("vaccination")]
    [InlineData("quarantine")]
    public void An_example_runs_from_the_tool_alone_and_recovers_the_values_that_made_its_sample(string name)
    {
        Assert.DoesNotContain("warning", Invoke("run", name, "--set", "forecast.draws=50").Expect(0).Errors);
        Assert.Empty(Invoke("simulate", name).Expect(0).Errors);
        var first = Recovery.Check(_folder.File($"output/{name}"))[0];
        Assert.InRange(first.Number("sd"), 0, 0.1 * first.Number("prior_mean"));
    }

    [Theory]
    [InlineData(1e4)]
    [InlineData(1e8)]
    public void One_setting_scales_the_seird_check_and_its_start_stays_on_the_growing_mode(double population)
    {
        Invoke("simulate", "seird", "--set", FormattableString.Invariant($"cohorts.sizes.all={population}")).Expect(0);
        var start = CsvRows.Read(_folder.File("output/seird/simulation/trajectories.csv")).Where(row => row["day"] == "0")
            .ToDictionary(row => row["class"], row => row.Number("people") / population);
        Assert.Equal(0.002, start["D"], 1e-9);

        // On a mode, every class grows at one rate. The bounds move the priors' medians a little off their means.
        var growth = 0.02 * 0.25 * start["I"] / start["D"];
        Assert.Equal(growth, (0.35 * start["E"] / start["I"]) - 0.25, 0.003);
        Assert.Equal(growth, (0.7 * start["I"] / start["E"]) - 0.35, 0.003);
        Assert.Equal(growth, 0.7 * start["I"] / (1 - start["S"]), 0.003);
    }

    public void Dispose() => _folder.Dispose();

    private Invocation Invoke(params string[] arguments) => Invocation.In(_folder, arguments);
}
