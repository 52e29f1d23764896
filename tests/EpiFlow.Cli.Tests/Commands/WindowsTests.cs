using ClosedXML.Excel;
using EpiFlow.Cli.Tests.Support;
using EpiFlow.Reports.Tests.Workbooks;

namespace EpiFlow.Cli.Tests.Commands;

public sealed class WindowsTests : IDisposable
{
    private readonly TinyStudy _study = new();

    private List<Dictionary<string, string>> Table => CsvRows.Read(_study.Output("windows/windows.csv"));

    [Fact]
    public void Each_window_is_a_run_that_never_becomes_current_and_the_table_holds_its_numbers()
    {
        Windows("3,5-6").Expect(0);
        Assert.Equal((3, null), (_study.RunCount, _study.CurrentRun));
        Assert.False(Directory.Exists(_study.Output("latest")));
        Assert.Equal(["3", "5", "6"], Table.Select(row => row["periods"]).Distinct());
        foreach (var window in Table.GroupBy(row => row["run"]))
        {
            var parameters = CsvRows.Read(_study.Output($"runs/{window.Key}/parameters.csv"));
            Assert.Equal(
                parameters.Select(row => (row["variant"], row["parameter"], row["mean"], row["sd"], row["q95"])),
                window.Where(row => row["quantity"] == "parameter")
                    .Select(row => (row["variant"], row["name"], row["mean"], row["sd"], row["q95"])));
            var totals = CsvRows.Read(_study.Output($"runs/{window.Key}/forecast.csv")).Where(row => row["kind"] == "stochastic");
            Assert.Equal(totals.Select(Forecast), window.Where(row => row["quantity"] == "forecast").Select(Forecast));

            // Each reaches the end of the longest: even the shortest, whose own two periods of forecast would stop before it.
            Assert.Contains(window, row => row["period_end"] == "2020-04-17" || row["window_end"] == "2020-04-17");
        }

        using var workbook = new XLWorkbook(_study.Output("windows/report.xlsx"));
        WorkbookChecks.IsSound(_study.Output("windows/report.xlsx"), workbook);
        var shown = workbook.Worksheet("Forecasts").CellsUsed(cell => cell.Value.IsNumber).Select(cell => cell.GetDouble()).ToList();
        Assert.All(
            Table.Where(row => row["variant"] == "average"),
            row => Assert.Contains(shown, value => Math.Abs(value - row.Number("q95")) < 1e-6));

        static object Forecast(Dictionary<string, string> row) =>
            (row["variant"], row["period_end"], row["observed"], row["q05"], row["q50"]);
    }

    [Fact]
    public void Windows_share_checkpoints_with_runs_and_leave_the_current_run_alone()
    {
        _study.Run("--variant", "fast").Expect(0);
        var current = _study.CurrentRun;
        Assert.Single(Windows("5-6", "--variant", "fast").Expect(0).Ran, "fit fast");
        var first = Table;
        Assert.Empty(Windows("5-6", "--variant", "fast").Expect(0).Ran);
        Assert.Equal(first, Table);
        Assert.Equal((2, current), (_study.RunCount, _study.CurrentRun));
    }

    [Fact]
    public void A_window_that_does_not_converge_is_marked_and_fails_the_command()
    {
        Assert.Contains("5 weeks did not converge", Windows("5", "--variant", "fast", "--set", "sample.max_draws=20").Expect(4).Errors);
        Assert.Equal(["false"], Table.Select(row => row["converged"]).Distinct());
    }

    [Theory]
    [InlineData("10-7", 2, "rising range")]
    [InlineData("0-3", 2, "1 or more")]
    [InlineData("7..10", 2, "such as 7-10")]
    [InlineData("1-999", 2, "at most 100")]
    [InlineData("5-12", 3, "the data end on")]
    public void Impossible_windows_are_refused_before_any_is_fitted(string periods, int code, string message)
    {
        var refused = Windows(periods).Expect(code);
        Assert.Contains(message, refused.Errors);
        Assert.DoesNotContain("fit fast", refused.Ran);
    }

    public void Dispose() => _study.Dispose();

    private Invocation Windows(string periods, params string[] options) =>
        _study.Invoke(["windows", "tiny", "--periods", periods, .. options]);
}
