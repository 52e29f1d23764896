using EpiFlow.Cli.Tests.Support;
using static System.FormattableString;

namespace EpiFlow.Cli.Tests.Regions;

public sealed class RegionalBacktestTests : IDisposable
{
    private const int FirstOrigin = RegionalStudy.Weeks - RegionalStudy.Vintages;

    private readonly RegionalStudy _study = new();

    [Fact]
    public void Every_vintage_is_an_origin_and_every_region_is_scored()
    {
        _study.Invoke("backtest", "--outcomes", Outcomes(factor: 1)).Expect(0);
        var rows = _study.Rows("backtest/quantiles.csv");
        Assert.Equal(["ensemble", "average", "pooled", "flat", "trend"], rows.Select(row => row["model"]).Distinct());
        Assert.Equal(RegionalStudy.Codes.Order(), rows.Select(row => row["region"]).Distinct().Order());
        var issued = Enumerable.Range(FirstOrigin, RegionalStudy.Vintages)
            .Select(week => Invariant($"{RegionalStudy.EndOf(week).AddDays(4):O}"));
        Assert.Equal(issued, rows.Select(row => row["issued"]).Distinct().Order());
        Assert.Equal(5 * 4 * RegionalStudy.Vintages * 2 * 23, rows.Count);
        Assert.Empty(_study.Invoke("backtest", "--outcomes", Outcomes(factor: 1)).Expect(0).Ran);
    }

    [Fact]
    public void Neither_the_outcomes_nor_any_later_vintage_changes_a_forecast()
    {
        _study.Invoke("backtest", "--outcomes", Outcomes(factor: 1)).Expect(0);
        var before = Predictions(upToWeek: FirstOrigin + 1);
        var observed = _study.Rows("backtest/quantiles.csv")[0].Number("observed");

        Directory.Delete(_study.Output(""), recursive: true);
        _study.WriteCounts((vintage, _, week, count) => vintage > 1 ? count + (week % 5) + 9 : count);
        _study.Invoke("backtest", "--outcomes", Outcomes(factor: 3)).Expect(0);
        Assert.Equal(3 * observed, _study.Rows("backtest/quantiles.csv")[0].Number("observed"));
        Assert.NotEmpty(before);
        Assert.Equal(before, Predictions(upToWeek: FirstOrigin + 1));
    }

    [Fact]
    public void A_nights_run_and_the_backtest_of_that_night_give_the_same_forecast()
    {
        var origin = Invariant($"{RegionalStudy.EndOf(FirstOrigin + 2):O}");
        _study.Invoke("run", "--as-of", origin).Expect(0);
        _study.Invoke("backtest", "--set", $"backtest.first={origin}", "--set", $"backtest.last={origin}").Expect(0);
        var tails = _study.Rows("backtest/quantiles.csv")
            .Where(row => row["model"] is "ensemble" or "average" or "pooled" && row["horizon"] == "1" && row["quantile_level"] == "0.95")
            .ToList();
        Assert.Equal(12, tails.Count);
        Assert.All(tails, row => Assert.Equal(_study.NextWeek(row["model"], row["region"]).Number("q95"), row.Number("predicted")));
    }

    [Fact]
    public void A_file_of_outcomes_that_is_missing_is_named() =>
        Assert.Contains("final.csv", _study.Invoke("backtest", "--outcomes", _study.Folder.File("final.csv")).Expect(3).Errors);

    public void Dispose() => _study.Dispose();

    private string Outcomes(int factor)
    {
        var rows =
            from week in Enumerable.Range(FirstOrigin, RegionalStudy.Vintages + 3)
            from region in RegionalStudy.Codes.Index()
            select Invariant($"{RegionalStudy.EndOf(week):O},{region.Item},{factor * RegionalStudy.Count(region.Index, week)}\n");
        return _study.Folder.Write("final.csv", "date,place,admissions\n" + string.Concat(rows));
    }

    private List<string> Predictions(int upToWeek) =>
    [
        .. _study.Rows("backtest/quantiles.csv")
            .Where(row => DateOnly.Parse(row["issued"], provider: null) < RegionalStudy.EndOf(upToWeek + 1))
            .Select(row => string.Join(' ', row["model"], row["region"], row["issued"], row["period_end"], row["predicted"])),
    ];
}
