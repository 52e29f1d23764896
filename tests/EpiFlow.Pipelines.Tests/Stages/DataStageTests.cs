using System.Globalization;
using System.Text.Json;
using EpiFlow.Forecasts.Results;
using EpiFlow.Ingest;
using EpiFlow.Pipelines.Configuration.Data;
using EpiFlow.Pipelines.Configuration.Yaml;
using EpiFlow.Pipelines.Sources.Releases;
using EpiFlow.Pipelines.Stages.Observing;

namespace EpiFlow.Pipelines.Tests.Stages;

public sealed class DataStageTests : IDisposable
{
    private const string Releases = """
        sources: {deaths: {kind: deaths, file: "*w*.CSV"}}
        cohorts: {sizes: {0-19: 100, 20-64: 300, 65+: 100}}
        observations: {deaths: {source: deaths, arrivals: D}}
        window: {start: 2020-12-18, periods: 1}
        """;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_study_gives_the_reference_observations_cohorts_and_matrices()
    {
        var data = Run(File.ReadAllText(Repository.File("pipelines/england-wales-2020.yaml")), Repository.Shared("data/study")).Data;
        static IEnumerable<string[]> Reference(string name) =>
            File.ReadLines(Repository.Shared($"reference/england-wales/{name}.csv")).Skip(1).Select(line => line.Split(','));
        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

        Assert.Equal(
            Reference("observations")
                .Select(row => (DateOnly.Parse(row[0], CultureInfo.InvariantCulture), row[1], (double?)Number(row[2]))),
            data.Series[0].Periods.Where(period => period.End >= data.Start)
                .SelectMany(period => data.Series[0].Rows.Zip(period.Values, (row, value) => (period.End, row, value))));
        Assert.Equal(Reference("cohorts").Select(row => (row[0], Number(row[1]))), data.Fitted.Cohorts.Select(c => (c.Name, c.Population)));
        Assert.Equal((7, 3), (data.Fitted.Series[0].Values.Count, data.Fitted.Matrices.Count));
        Assert.All(data.Fitted.Matrices, matrix => Assert.Equal(
            Reference($"contacts-{matrix.Key}").SelectMany(row => row).Select(Number),
            matrix.Value.SelectMany(row => row),
            (expected, actual) => Math.Abs(expected - actual) <= 1e-9 * expected));
    }

    [Fact]
    public void The_newest_release_is_found_by_content_joined_to_older_ones_and_compared_with_the_last()
    {
        _folder.Write("z-week.csv", "date,0-64,65+\n2020-12-18,1,2\n2020-12-25,3,4\n2021-01-01,5,6");
        _folder.Write("~$z-week.csv", "\0lock");
        var before = JsonSerializer.Serialize(Run(Releases).Data.Fitted);
        _folder.Write("a-week.csv", "date,0-64,65+\n2021-01-01,5,9\n2021-01-08,7,8");

        var (ingested, data) = Run(Releases);

        Assert.Equal([2, 4, 9, 8], data.Series[0].Periods.Select(period => period.Values[1]));
        Assert.Equal(new Revision(new(2021, 1, 1), "65+", 6, 9), Assert.Single(ingested.Sources[0].Revisions));
        Assert.Equal(before, JsonSerializer.Serialize(data.Fitted));
        Assert.Equal([2, 4, 6], Run(Releases, asOf: new(2021, 1, 7)).Data.Series[0].Periods.Select(period => period.Values[1]));
    }

    [Fact]
    public void Bands_and_cohorts_merge_to_common_boundaries_and_totals_fill_what_they_prove()
    {
        _folder.Write("w.csv", "date,0-44,45-64,65+,Total\n2020-12-18,1,3,2,6\n2020-12-25,<4,<4,4,7\n2021-01-01,:,1,2,");

        var data = Run(Releases).Data;

        Assert.Equal(["0-64", "65+"], data.Series[0].Rows);
        Assert.Equal([0, 1], data.Fitted.Series[0].Filter[0].Entries.Select(entry => entry.Cohort));
        Assert.Equal([3, null], data.Series[0].Periods.Skip(1).Select(period => period.Values[0]));
        Assert.Equal([1, 3, 2], data.Fitted.Constants["deaths_at_start"]);
        Assert.Contains(data.Notes, note => note.Contains("0-64 from 0-19, 20-64", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("arrivals: D", "arrivals: D, subtract: {source: homes, from: 65+}", "leaves a negative count")]
    [InlineData("2020-12-18", "2020-12-19", "such as 2020-12-18 or 2020-12-25")]
    [InlineData("periods: 1", "periods: 2", "'window.periods' is 2")]
    [InlineData("homes.csv", "home.csv", "no such file")]
    public void Data_that_cannot_be_observed_are_refused_with_the_cause(string setting, string changed, string cause)
    {
        _folder.Write("w.csv", "date,0-64,65+\n2020-12-18,1,2\n2020-12-25,3,4");
        _folder.Write("homes.csv", "date,care homes\n2020-12-18,1\n2020-12-25,5");
        var yaml = Releases.Replace("sources: {", "sources: {homes: {kind: care-homes, file: homes.csv}, ", StringComparison.Ordinal);

        var error = Assert.Throws<InputException>(() => Run(yaml.Replace(setting, changed, StringComparison.Ordinal)));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Mobility_after_the_as_of_date_does_not_reach_the_smoothing()
    {
        _folder.Write("w.csv", "date,0-64,65+\n2020-12-18,1,2\n2020-12-25,3,4");
        _folder.Write(
            "m.csv", "date,parks\n" + string.Concat(Enumerable.Range(10, 20).Select(day => $"2020-12-{day},{(day > 25 ? 30 : -40)}\n")));
        var yaml = Releases.Replace("sources: {", "sources: {m: {kind: mobility, file: m.csv}, ", StringComparison.Ordinal);

        Assert.Equal(-0.4, Run(yaml, asOf: new(2020, 12, 25)).Data.Inputs["m_parks"].At(7), 12);
        Assert.Equal(-0.1, Run(yaml).Data.Inputs["m_parks"].At(7), 12);
    }

    [Fact]
    public void Numbered_days_are_summed_or_sampled_to_the_period_and_contacts_merge_by_population()
    {
        _folder.Write("t.csv", "day,I,new\n0,5,1\n1,6,2\n2,7,3\n3,8,4\n4,9,5");
        _folder.Write("p.csv", "age,population\n0-19,100\n20+,300");
        _folder.Write("c.csv", "0-19,20+\n4,4\n1,3");

        var data = Run("""
            sources:
              i: {kind: counts, file: t.csv, columns: {value: I}}
              n: {kind: counts, file: t.csv, columns: {value: new}}
              p: {kind: population, file: p.csv}
              c: {kind: contacts, file: c.csv}
            cohorts: {population: p, ages: [0]}
            matrices: {c: {source: c}}
            observations: {i: {source: i, level: I, period: 2}, n: {source: n, arrivals: I, period: 2}}
            window: {start: 0}
            """).Data;

        Assert.Equal([7, 9, 5, 9], data.Fitted.Series.SelectMany(series => series.Values).Select(values => values[0]));
        Assert.Equal(5, data.Fitted.Matrices["c"][0][0], 12);
    }

    /// <summary>Passes the tables through JSON, as a checkpoint does.</summary>
    private (IngestResult Ingested, ObserveResult Data) Run(string yaml, string? input = null, DateOnly? asOf = null)
    {
        var settings = DataSettings.Read(SettingsFile.Parse(yaml, "p.yaml"));
        var read = IngestStage.Run(settings, input ?? _folder.Path, asOf, TestContext.Current.CancellationToken);
        var ingested = JsonSerializer.Deserialize<IngestResult>(JsonSerializer.Serialize(read))!;
        return (ingested, ObserveStage.Run(settings, ingested));
    }
}
