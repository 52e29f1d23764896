using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class InitFromDataTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_table_of_dates_places_and_counts_gives_a_forecast_of_every_place_in_two_commands()
    {
        Write("flu.csv", "week ending,hospital,population,admissions", 7, ("01", 400_000, 1), ("St Mary's", 900_000, 2));

        Assert.Contains("2 places", Invoke("init", "flu.csv", "--disease", "influenza").Expect(0).Output);
        Invoke("run", "flu").Expect(0);

        var regions = File.ReadAllText(_folder.File("output/flu/latest/regions.csv"));
        Assert.Contains("\n01,01,400000,ok", regions);
        Assert.Contains("\nSt Mary's,St Mary's,900000,ok", regions);
        Assert.Contains("outcome: admissions", Pipeline("flu"));
        Assert.InRange(Pipeline("flu").Count(letter => letter == '\n'), 8, 10);
    }

    [Fact]
    public void Daily_counts_are_summed_to_weeks_and_a_nation_is_named_as_the_total_of_its_states()
    {
        Write("daily.csv", "date,state,population,n", 1, ("A", 1000, 1), ("B", 1000, 2), ("Nation", 2000, 3));
        _folder.Write("people.csv", "code,name,population\nA,Ayr,100000\nB,Bute,200000\nNation,All,300000\n");

        Invoke("init", "--data", "daily.csv", "--generation-time", "4", "--delay", "6.5", "--population", "people.csv", "--name", "x")
            .Expect(0);

        Assert.Contains("regions: {source: places, total: Nation}", Pipeline("x"));
        Assert.Contains("period: 7", Pipeline("x"));
        Assert.Contains("disease: {generation_time: 4, delay: 6.5}", Pipeline("x"));
        Invoke("run", "x", "--until", "observe").Expect(0);
    }

    [Fact]
    public void One_place_takes_its_population_from_its_own_rows()
    {
        Write("deaths.csv", "date,region,population,value", 7, ("A", 1000, 1), ("B", 250_000, 2));

        Invoke("init", "deaths.csv", "--disease", "covid-19", "--region", "B").Expect(0);

        Assert.Contains("population: 250000\n", Pipeline("deaths"));
        Assert.Contains("outcome: deaths", Pipeline("deaths"));
    }

    [Theory]
    [InlineData("one.csv --population 5000", "name the disease")]
    [InlineData("one.csv --disease influenza", "Give it with --population")]
    [InlineData("one.csv --disease influensa --population 5000", "influenza")]
    [InlineData("one.csv --disease influenza --population 5,000", "a number without separators")]
    [InlineData("one.csv --disease influenza --population 5000 --name ../x", "cannot name a pipeline")]
    [InlineData("two.csv --disease influenza --population 5000", "each place needs its own")]
    [InlineData("none.csv --disease influenza", "Name one that exists")]
    public void A_request_that_cannot_be_met_says_why_and_writes_nothing(string arguments, string words)
    {
        _folder.Write("one.csv", "date,value\n2024-01-06,1\n2024-01-13,2\n");
        _folder.Write("two.csv", "date,place,value\n2024-01-06,A,1\n2024-01-06,B,2\n");

        Assert.Contains(words, Invoke(["init", .. arguments.Split(' ')]).Expect(2).Errors);
        Assert.Equal(2, Directory.GetFiles(_folder.Path, "*", SearchOption.AllDirectories).Length);
    }

    [Fact]
    public void A_pipeline_that_exists_is_not_overwritten()
    {
        _folder.Write("one.csv", "date,value\n2024-01-06,1\n2024-01-13,2\n");
        _folder.Write("pipelines/one.yaml", "mine");

        Assert.Contains("exists already", Invoke("init", "one.csv", "--disease", "rsv", "--population", "5000").Expect(2).Errors);
        Assert.Equal("mine", Pipeline("one"));
    }

    private string Pipeline(string name) => File.ReadAllText(_folder.File($"pipelines/{name}.yaml"));

    /// <summary>Thirty periods of one smooth wave, which each place has at its own scale.</summary>
    private void Write(string name, string headings, int days, params (string Place, int Population, int Scale)[] places)
    {
        var rows =
            from place in places
            from period in Enumerable.Range(0, 30)
            let count = place.Scale * (int)(5 + (100 * Math.Exp(-Math.Pow((period - 22) / 6.0, 2))))
            select FormattableString.Invariant(
                $"{new DateOnly(2024, 8, 3).AddDays(period * days):O},{place.Place},{place.Population},{count}\n");
        _folder.Write(name, $"{headings}\n{string.Concat(rows)}");
    }

    private Invocation Invoke(params string[] arguments) => Invocation.Of(arguments, session => session with { Home = _folder.Path });
}
