using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class ScenarioTests : IDisposable
{
    private const string Scenarios = """
        draws: 50, scenarios: {
          closed: {activity: 0.2, description: Nearly all stay in},
          later: {activity: 0.2, after: 7, setting: all},
          open: {activity: "1 + ramp(t, 35, 40)"}}}
        """;

    private readonly TinyStudy _study = new();

    [Fact]
    public void Scenarios_refit_nothing_and_are_published_beside_the_unchanged_forecast()
    {
        _study.Run().Expect(0);
        var forecast = File.ReadAllText(_study.Output("latest/forecast.csv"));
        Assert.Empty(CsvRows.Read(_study.Output("latest/scenarios.csv")));
        _study.Edit(TinyStudy.PipelineFile, "draws: 50}", Scenarios);
        Assert.Contains("forecast.scenarios.closed.activity is new", _study.Unfresh()["forecast fast"]);
        Assert.Equal(["forecast fast", "forecast slow", "publish"], _study.Run().Expect(0).Ran);
        Assert.Equal(forecast, File.ReadAllText(_study.Output("latest/forecast.csv")));

        var rows = CsvRows.Read(_study.Output("latest/scenarios.csv"));
        Assert.Equal(["average", "fast", "slow"], rows.Select(row => row["variant"]).Distinct());
        var means = rows.Where(IsHeadline).ToLookup(row => row["scenario"], row => row.Number("mean"));
        Assert.Equal(CsvRows.Parse(forecast).Where(IsHeadline).Select(row => row.Number("mean")), means["unchanged"]);
        Assert.Equal(["closed", "later", "unchanged", "open"], means.OrderBy(each => each.Last()).Select(each => each.Key));
        Assert.Equal(1, means["later"].First() / means["unchanged"].First(), 0.02);

        WorkbookChecks.All(_study.Output("latest"));
        using var workbook = new XLWorkbook(_study.Output("latest/report.xlsx"));
        var closed = workbook.Worksheet("Scenarios").Tables.First().DataRange.Row(2);
        Assert.Equal(means["closed"].Sum() - means["unchanged"].Sum(), closed.Field("Difference from unchanged").GetDouble(), 1e-6);

        _study.Edit(TinyStudy.PipelineFile, "Nearly all", "Most");
        Assert.Equal(["publish"], _study.Run().Expect(0).Ran);

        static bool IsHeadline(Dictionary<string, string> row) => (row["variant"], row["kind"]) == ("average", "stochastic");
    }

    [Theory]
    [InlineData("shut={activity: -0.2}", "a factor of 0 or more")]
    [InlineData("shut={after: 3}", "'forecast.scenarios.shut.activity' is missing")]
    [InlineData("shut={activity: 0.5, after: -1}", "a whole number from 0")]
    [InlineData("shut={activity: 0.5, from: 3}", "unknown key 'from'")]
    [InlineData("shut={activity: 0.5, setting: work}", "unknown contact setting 'work'")]
    [InlineData("shut={activity: gama}", "gama")]
    [InlineData("Unchanged={activity: 1}", "a name other than 'unchanged'")]
    public void A_mistake_in_a_scenario_is_refused_before_any_fit(string scenario, string message)
    {
        var refused = _study.Run("--set", $"forecast.scenarios.{scenario}").Expect(2);
        Assert.Contains(message, refused.Errors);
        Assert.DoesNotContain("fit fast", refused.Ran);
    }

    public void Dispose() => _study.Dispose();
}
