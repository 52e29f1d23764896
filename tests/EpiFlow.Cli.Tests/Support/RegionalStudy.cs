using System.Text;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace EpiFlow.Cli.Tests.Support;

/// <summary>A working folder with made-up weekly admissions in four regions, in several vintages, and a pipeline with no model.</summary>
internal sealed class RegionalStudy : IDisposable
{
    public const string PipelineFile = "pipelines/wards.yaml";
    public const string CountsFile = "input/wards/counts.csv";
    public const string PlacesFile = "input/wards/places.csv";
    public const int Weeks = 70;
    public const int Vintages = 5;

    /// <summary>A model of one's own in place of the ready-made one, fitted to the newest weeks with little sampling.</summary>
    public const string OwnModel = """
        observations: {admissions: {source: counts, arrivals: R}}
        window: {last: 6}
        model:
          classes: [S, I, R]
          parameters:
            beta: {prior: lognormal, mean: 0.25, sd: 0.1}
            I0: {prior: lognormal, mean: 100, sd: 200}
          transitions:
            - {from: S, to: I, infection: {susceptibility: beta, by: {I: 1}}}
            - {from: I, to: R, rate: 0.25}
          initial: {rest: S, values: {I: I0}}
          reporting: {admissions: {noise: 0.1}}
        sample: {min_ess: 50, max_rhat: 1.1}
        forecast: {periods: 2, draws: 50}
        """;

    private const string ReadyMade = """
        observations: {admissions: {source: counts}}
        disease: influenza
        outcome: admissions
        forecast: {periods: 2}
        """;

    private const string Data = """
        sources:
          counts: {kind: counts, file: counts.csv, columns: {place: place, as_of: as_of}}
          places: {kind: regions, file: places.csv}
        regions: {source: places}

        """;

    public RegionalStudy(string forecasting = ReadyMade)
    {
        Folder.Write(PipelineFile, Data + forecasting);
        Folder.Write(
            PlacesFile, "code,name,population\n01,Northmoor,3000000\n02,Eastfold,2000000\nNA,Lakelands,1000000\n04,Isles,400000\n");
        WriteCounts((_, _, _, count) => count);
    }

    public static IReadOnlyList<string> Codes { get; } = ["01", "02", "NA", "04"];

    public TemporaryFolder Folder { get; } = new();

    public ManualTime Time { get; } = new();

    public static DateOnly EndOf(int week) => new DateOnly(2023, 8, 5).AddDays(7 * week);

    /// <summary>A yearly wave, a wobble that all regions share, and a smaller one of each region's own.</summary>
    public static int Count(int region, int week) => (int)Math.Round(
        40.0 * (4 - region) * Math.Exp((1.5 * Math.Cos((week - 22) * Math.Tau / 52)) + (0.2 * Math.Sin(week * 0.9))
            + (0.04 * Math.Sin(week * (2.1 + region)))));

    /// <summary>
    /// Writes every vintage. <paramref name="change"/> takes the vintage, region, week and count; null leaves the row out.
    /// </summary>
    public void WriteCounts(Func<int, int, int, int, int?> change)
    {
        var text = new StringBuilder("as_of,date,place,admissions\n");
        for (var vintage = 0; vintage < Vintages; vintage++)
        {
            var last = Weeks - Vintages + vintage;
            for (var week = 0; week <= last; week++)
            {
                foreach (var (region, code) in Codes.Index())
                {
                    text.Append(change(vintage, region, week, Count(region, week)) is { } count
                        ? Invariant($"{EndOf(last).AddDays(4):O},{EndOf(week):O},{code},{count}\n")
                        : "");
                }
            }
        }

        Folder.Write(CountsFile, text.ToString());
    }

    public string Output(string path) => Folder.File($"output/wards/{path}");

    public List<Dictionary<string, string>> Rows(string path) => CsvRows.Read(Output(path));

    /// <summary>The current run's forecast of the first period after the data.</summary>
    public Dictionary<string, string> NextWeek(string variant, string region) => Rows("latest/forecast.csv")
        .First(row => row["variant"] == variant && row["region"] == region && row["kind"] == "stochastic" && row["cohort"] == "all");

    public JsonNode Manifest() => JsonNode.Parse(File.ReadAllText(Output("latest/run.json")))!;

    public Invocation Invoke(string command, params string[] options)
    {
        Time.Advance(TimeSpan.FromHours(1));
        return Invocation.Of([command, "wards", .. options], session => session with { Home = Folder.Path, Time = Time });
    }

    public void Edit(string file, string old, string replacement)
    {
        var text = File.ReadAllText(Folder.File(file));
        Assert.Contains(old, text);
        Folder.Write(file, text.Replace(old, replacement));
    }

    public void Dispose() => Folder.Dispose();
}
