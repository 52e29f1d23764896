using System.Globalization;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Examples;

public sealed class MeaslesTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Theory]
    [InlineData("restart", -3805.5, 50)]
    [InlineData("path", -3996.7, 0.3)]
    public void The_likelihood_of_Londons_counts_at_the_published_values_is_near_its_reference(string kind, double reference, double within)
    {
        var values = _folder.Write("published.csv", "R0,amplitude,rho,psi,sigmaSE,s0\n47.3,0.554,0.488,0.116,0.0878,0.0297\n");
        var output = Invoke(
            "likelihood", "london-measles", "--input", Repository.Shared("data/measles"), "--parameters", values,
            "--set", $"fit.likelihood={kind}").Expect(0).Output;
        Assert.Equal(reference, double.Parse(output.Split('\n')[1].Split(',')[0], CultureInfo.InvariantCulture), within);
    }

    [Fact]
    public void The_sample_runs_from_the_tool_alone_and_recovers_the_values_that_made_it()
    {
        Invoke("run", "london-measles", "--set", "forecast.draws=20").Expect(0);
        Invoke("simulate", "london-measles").Expect(0);
        Assert.Equal(6, Recovery.Check(_folder.File("output/london-measles")).Count);
    }

    public void Dispose() => _folder.Dispose();

    private Invocation Invoke(params string[] arguments) => Invocation.In(_folder, arguments);
}
