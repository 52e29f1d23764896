using ClosedXML.Excel;
using EpiFlow.Reports.Backtests;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Hubs;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Reports.Tests.Backtests;

public sealed class RegionalBacktestTests : IDisposable
{
    private static readonly HubSettings Names = new("team", "model", "XX", new Dictionary<string, string> { ["deaths"] = "inc death" });

    private readonly TemporaryFolder _folder = new();

    [Fact]
    public void The_files_name_each_region_and_vintage_and_the_total_is_not_counted_twice()
    {
        BacktestFiles.Write(Report(origins: 24, regions: 3), _folder.Path);
        var quantiles = File.ReadAllLines(_folder.File("quantiles.csv"));
        Assert.Equal("model,as_of,horizon,period_end,observed,quantile_level,predicted,region,issued", quantiles[0]);
        Assert.EndsWith(",00,2031-03-11", quantiles[1]);
        Assert.Equal(1 + (4 * 24 * 3 * 2 * 23), quantiles.Length);

        var summary = CsvFile.Read(_folder.File("summary.csv"), row => (row.Text("model"), row.Text("horizon")) is ("ensemble", "all")
            ? $"{row.Text("region")} {row.Text("forecasts")}"
            : null);
        Assert.Equal(["all 96", "00 48", "01 48", "02 48"], summary.OfType<string>());
        using var workbook = new XLWorkbook(_folder.File("report.xlsx"));
        WorkbookChecks.IsSound(_folder.File("report.xlsx"), workbook);
        Assert.Contains(workbook.Worksheet("Summary").CellsUsed(), cell => cell.GetText().Contains("The ensemble beats the flat"));
    }

    [Fact]
    public void Skill_is_given_by_season_horizon_and_region()
    {
        var skills = Skill.Of(Report(origins: 60, regions: 3)).Where(skill => skill is { Model: "ensemble", Reference: "flat" }).ToList();
        Assert.Equal(["2031-32", "2032"], skills.Select(skill => skill.Part.Season).OfType<string>());
        Assert.Equal([1, 2], skills.Select(skill => skill.Part.Horizon).OfType<int>());
        Assert.Equal(["00", "01", "02"], skills.Select(skill => skill.Part.Region).OfType<string>());
        var whole = skills[0].Wis!;
        Assert.True(whole.Low < whole.Value && whole.Value < whole.High && whole.High < 1);
    }

    [Theory]
    [InlineData(false, 7, false)]
    [InlineData(false, 7, true)]
    [InlineData(false, 0, false)]
    [InlineData(true, 2, false)]
    public void Our_own_forecasts_sent_to_a_hub_score_the_same_on_the_tasks_in_common(bool legacy, int roundDays, bool pipelineNamesHub)
    {
        var report = Report(origins: 6, regions: 3);
        var layout = legacy ? HubLayout.Legacy : HubLayout.Hubverse;
        var options = new HubOptions("other", "model", Names.Targets) { Layout = layout, RoundDays = roundDays, WholeNumbers = false };
        Send(report, options);

        var compared = report with { Comparisons = HubComparison.Read(_folder.Path, report, Names, pipelineNamesHub ? options : null) };
        var skill = new BacktestFindings(compared).Overall.First();
        Assert.Equal(("other-model", 4 * 2), (skill.Reference, skill.Forecasts));
        Assert.Equal(1, skill.Wis!.Value, 1e-12);
    }

    [Theory]
    [InlineData("inc death", "inc case", "forecasts inc case. Name the one to compare")]
    [InlineData(",01,", ",1,", "no forecast with all 23 quantiles")]
    [InlineData("quantile,0.5,", "quantile,0.45,", "csv:13: this is not a hub's forecast file. It gives this quantile twice.")]
    [InlineData("quantile,0.01,", "quantile,0.01,x", "csv:2: this is not a hub's forecast file")]
    [InlineData(",location,", ",place,", "this is not a hub's forecast file")]
    public void Files_that_cannot_be_compared_are_refused_with_the_reason(string old, string replacement, string reason)
    {
        var report = Report(origins: 6, regions: 3);
        Send(report, new HubOptions("other", "model", Names.Targets));
        foreach (var file in HubComparison.FilesIn(_folder.Path))
        {
            File.WriteAllText(file, File.ReadAllText(file).Replace(old, replacement));
        }

        Assert.Contains(reason, Assert.Throws<InvalidDataException>(() => HubComparison.Read(_folder.Path, report, Names, null)).Message);
    }

    public void Dispose() => _folder.Dispose();

    /// <summary>Region 00 is the total. Each model is further off than the one before it.</summary>
    internal static BacktestReport Report(int origins, int regions, int horizons = 2)
    {
        var random = new Random(1);
        var madeUp = new MadeUp();
        var places = Enumerable.Range(0, regions).Select(index => new BacktestRegion($"{index:00}", $"Place {index}", index == 0)).ToList();
        string[] models = ["ensemble", "pooled", BacktestReport.Flat, BacktestReport.Trend];
        var scores =
            from model in models.Index()
            from origin in Enumerable.Range(0, origins)
            from place in places
            from horizon in Enumerable.Range(1, horizons)
            let forecast = MadeUp.Around(100 + ((random.NextDouble() - 0.5) * 20 * (1 + model.Index)), 10)
            select new ScoredForecast(model.Item, madeUp.End(origin), horizon, madeUp.End(origin + horizon), 100, forecast)
            {
                Region = place.Code,
                Issued = madeUp.End(origin).AddDays(4),
            };
        var fits = Enumerable.Range(0, origins).SelectMany(
            _ => places,
            (origin, place) => new OriginFit("main", madeUp.End(origin), "a.csv", FitStatus.Converged, 1, "") { Region = place.Code });
        return new("Made up", madeUp.Series("deaths"), [.. scores], [.. fits], madeUp.Report().Provenance)
        {
            Regions = places,
            Headline = "ensemble",
        };
    }

    /// <summary>Sends one region's forecasts from the first four origins.</summary>
    private void Send(BacktestReport report, HubOptions options)
    {
        var sent = report.Scores.Where(score => score is { Model: "ensemble", Region: "01" });
        foreach (var origin in sent.GroupBy(score => score.AsOf).Take(4))
        {
            var forecasts = origin.Select(score => new HubForecast("deaths", score.Region, score.PeriodEnd, score.Forecast));
            var rules = new HubRules("tasks.json", null, null);
            new HubSubmission(options, rules, new HubModel("1", "", false), origin.Key, 7, forecasts).Write(_folder.Path);
        }
    }
}
