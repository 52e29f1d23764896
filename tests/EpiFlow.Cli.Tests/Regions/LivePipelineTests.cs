using System.IO.Compression;
using EpiFlow.Cli.Tests.Support;

namespace EpiFlow.Cli.Tests.Regions;

/// <summary>The shipped pipelines of live feeds, on the real files. Whole backtests are benchmarks; these take a slice.</summary>
public sealed class LivePipelineTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void Us_influenza_publishes_53_locations_and_a_file_that_meets_the_hubs_rules()
    {
        var tasks = $"publish.hub.tasks='{Repository.Shared("hubs/formats/tasks.json")}'";
        Invoke("run", "us-influenza", "hubs/us-influenza", "--as-of", "2024-12-28", "--set", tasks);
        var regions = Rows("us-influenza/latest/regions.csv");
        Assert.Equal(53, regions.Count(row => row["status"] == "ok"));
        var submitted = Rows("us-influenza/latest/model-output/epiflow-influenza/2025-01-04-epiflow-influenza.csv");
        Assert.Equal(53 * 4 * 23, submitted.Count);
        Assert.All(submitted, row => Assert.True(double.IsInteger(row.Number("value"))));
    }

    [Theory]
    [InlineData("us-influenza", "2023-12-02", "2024-02-10")]
    [InlineData("europe-deaths", "2021-09-04", "2021-11-13")]
    public void A_slice_of_a_hubs_backtest_answers_every_task_and_beats_the_hubs_ensemble(string pipeline, string first, string last)
    {
        var outcomes = Repository.Shared($"hubs/{pipeline}/outcomes.csv");
        Invoke("backtest", pipeline, $"hubs/{pipeline}", "--outcomes", outcomes, "--set", $"backtest={{first: {first}, last: {last}}}");
        var ours = Rows($"{pipeline}/backtest/scores.csv").Where(row => row["model"] == "ensemble")
            .ToDictionary(row => (row["region"], row["issued"], row["period_end"]), row => row.Number("wis_log"));
        var issued = ours.Keys.Select(task => task.Item2).ToHashSet();
        using var unpacked = new GZipStream(
            File.OpenRead(Repository.Shared($"hubs/{pipeline}/hub-scores.csv.gz")), CompressionMode.Decompress);
        var tasks = CsvRows.Parse(new StreamReader(unpacked).ReadToEnd()).FindAll(task => issued.Contains(task["as_of"]));
        var score = tasks.Sum(task => ours[(task["location"], task["as_of"], task["target_end_date"])]);
        Assert.InRange(score / tasks.Sum(task => task.Number("ensemble_wis_log")), 0.5, 1);
    }

    [Fact]
    public void England_and_Wales_by_region_beats_the_trend_over_the_origins_of_2020()
    {
        Invoke("backtest", "england-wales-regions", "data/nightly");
        var rows = Rows("england-wales-regions/backtest/scores.csv").FindAll(row => row["model"] == "ensemble");
        Assert.Equal(17 * 10 * 3, rows.Count);
        Assert.InRange(rows.Count(row => row["inside_90"] == "true") / (double)rows.Count, 0.8, 0.97);
        var scores = MeanLogScores("england-wales-regions");
        Assert.True(scores["ensemble"] < scores["trend"], string.Join(", ", scores));
    }

    [Fact]
    public void England_influenza_is_forecast_in_rates()
    {
        Invoke("run", "england-influenza", "data/other/ukhsa");
        var latest = Rows("england-influenza/latest/observations.csv")[^1].Number("value");
        var next = Rows("england-influenza/latest/forecast.csv").First(row => row["variant"] == "ensemble");
        Assert.InRange(latest, next.Number("q05"), next.Number("q95"));
        Assert.False(double.IsInteger(next.Number("q50")));

        // Ten events would have a 90% interval from 5 to 15; a rate of 10 per 100,000 in England is thousands of them.
        Assert.True(next.Number("q95") - next.Number("q05") < next.Number("q50"));
    }

    public void Dispose() => _folder.Dispose();

    private void Invoke(string command, string pipeline, string input, params string[] options) =>
        Invocation.In(_folder, [command, pipeline, "--input", Repository.Shared(input), .. options]).Expect(0);

    private List<Dictionary<string, string>> Rows(string path) => CsvRows.Read(_folder.File($"output/{path}"));

    private Dictionary<string, double> MeanLogScores(string pipeline) => Rows($"{pipeline}/backtest/scores.csv")
        .GroupBy(row => row["model"]).ToDictionary(rows => rows.Key, rows => rows.Average(row => row.Number("wis_log")));
}
