using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class LikelihoodTests : IDisposable
{
    private readonly TinyStudy _study = new();

    [Fact]
    public void At_the_mode_it_gives_what_the_fit_published()
    {
        _study.Run().Expect(0);
        var mode = CsvRows.Read(_study.Output("latest/parameters.csv")).Where(row => row["variant"] == "slow").Select(row => row["map"]);
        var fit = CsvRows.Read(_study.Output("latest/fit.csv"))[1];
        var got = Assert.Single(CsvRows.Parse(Likelihood($"beta,I0\n{string.Join(',', mode)}\n").Expect(0).Output));
        Assert.Equal(fit.Number("log_likelihood"), got.Number("log_likelihood"), 0.02);
        Assert.Equal(fit.Number("log_prior"), got.Number("log_prior"), 1e-12);
    }

    [Theory]
    [InlineData("note,I0,beta\n\"a, b\",200,0.35\n")]
    [InlineData("\uFEFF beta ;I0\r\n0,35;200\r\n\r\n")]
    public void Columns_are_found_by_name_however_the_file_was_saved(string text) =>
        Assert.Equal(Likelihood("beta,I0\n0.35,200\n").Expect(0).Output, Likelihood(text).Expect(0).Output);

    [Fact]
    public void An_impossible_point_has_no_density() =>
        Assert.Equal("log_likelihood,log_prior\n-Infinity,-Infinity\n", Likelihood("beta,I0\n0.35,-5\n").Expect(0).Output);

    [Theory]
    [InlineData("beta,IO\n0.35,200\n", "no column 'I0'")]
    [InlineData("beta,I0,beta\n0.35,200,1\n", "two columns")]
    [InlineData("beta,I0\n0.35,200\n0.35,\n", "I0")]
    [InlineData("beta,I0\nmany,200\n", "'many'")]
    public void A_file_that_lacks_a_value_is_refused(string text, string message)
    {
        var refused = Likelihood(text).Expect(3);
        Assert.Contains(message, refused.Errors);
        Assert.Empty(refused.Output);
    }

    public void Dispose() => _study.Dispose();

    private Invocation Likelihood(string text) =>
        _study.Invoke(["likelihood", "tiny", "--variant", "slow", "--parameters", _study.Folder.Write("points.csv", text)]);
}
