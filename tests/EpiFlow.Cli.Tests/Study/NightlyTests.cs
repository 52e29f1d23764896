using EpiFlow.Cli.Tests.Support;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Study;

/// <summary>The nightly pipeline on the publishers' own files, and pointed at other regions as the manual says.</summary>
public sealed class NightlyTests : IDisposable
{
    private const string Scotland = "nrs/covid-deaths-data-week-17_Table 1 - COVID deaths.csv";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_early_release_converges_and_its_forecast_holds_what_followed()
    {
        // The first week is only 70 above the 5% quantile, whose standard error is 50 at the default number of draws and 20 at this.
        var latest = Run(
            "england-wales-nightly", Repository.Shared("data/nightly"), "--as-of", "2020-04-24", "--set", "forecast.draws=6000");
        WorkbookChecks.All(latest);
        Assert.All(Totals(latest).Zip([5228, 3991, 2868]), week =>
            Assert.InRange(week.Second, week.First.Number("q05"), week.First.Number("q95")));
    }

    // Each range is half to one and a half times the last week in the file.
    [Theory]
    [InlineData(Scotland, "S92000003", "2020-03-08", 330, 990)]
    [InlineData("nisra/Weekly_Deaths - w e 24th April 2020.XLS", "N92000002", "2020-03-06", 60, 190)]
    public void Another_region_needs_only_its_sources_cohorts_and_dates(string file, string region, string start, double low, double high)
    {
        var latest = Run(
            "england-wales-nightly", InputWith(file), [.. Region(file, region, start), "--set", "cohorts.ages=[0, 15, 45, 65, 75, 85]"]);
        Assert.InRange(Totals(latest)[0].Number("q50"), low, high);
    }

    [Fact]
    public void Bands_coarser_than_the_sixteen_cohorts_are_merged_and_forecast()
    {
        string[] study =
        [
            "--set", "model=models/covid-ages.yaml", "--set", "model.contacts.all.matrix=contacts",
            "--set", $"cohorts.ages=[{string.Join(", ", Enumerable.Range(0, 16).Select(k => 5 * k))}]",
            "--set", "sample={min_ess: 50, max_rhat: 1.1}", "--set", "forecast.draws=100",
        ];
        var latest = Run("england-wales-nightly", InputWith(Scotland), [.. Region(Scotland, "S92000003", "2020-03-08"), .. study]);
        var rows = CsvRows.Read(Path.Combine(latest, "forecast.csv")).Select(row => row["cohort"]).Distinct();
        Assert.Equal(["0-14", "15-44", "45-64", "65-74", "75+", "all"], rows.Order(StringComparer.Ordinal));
    }

    private static string[] Region(string file, string region, string start) =>
    [
        "--set", $"sources.deaths={{kind: deaths, file: '{Path.GetFileName(file)}', basis: registrations}}",
        "--set", $"sources.population.region={region}", "--set", $"window.start={start}",
    ];

    private static List<Dictionary<string, string>> Totals(string latest) =>
        CsvRows.Read(Path.Combine(latest, "forecast.csv"))
            .FindAll(row => (row["variant"], row["kind"], row["cohort"]) == ("base", "stochastic", "all"));

    private string InputWith(string deaths)
    {
        var others = Directory.GetFiles(Repository.Shared("data/nightly")).Where(path => !path.Contains("week", StringComparison.Ordinal));
        var input = Directory.CreateDirectory(_folder.File("input")).FullName;
        foreach (var path in others.Append(Repository.Shared($"data/other/{deaths}")))
        {
            File.WriteAllBytes(Path.Combine(input, Path.GetFileName(path)), File.ReadAllBytes(path));
        }

        return input;
    }

    private string Run(string pipeline, string input, params string[] options)
    {
        string[] arguments = ["run", pipeline, "--input", input, "--output", _folder.File("output"), .. options];
        Invocation.Of(arguments, session => session with { Home = Repository.Root }).Expect(0);
        return _folder.File($"output/{pipeline}/latest");
    }
}
