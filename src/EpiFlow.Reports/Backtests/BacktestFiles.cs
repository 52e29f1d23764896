using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports.Backtests;

/// <summary>The workbook and CSV files of a backtest. Scripts depend on their names and columns: add, but never rename.</summary>
internal static class BacktestFiles
{
    public static void Write(BacktestReport report, string folder)
    {
        foreach (var (name, table) in Tables(report))
        {
            CsvFile.Write(Path.Combine(folder, name), table);
        }

        WorkbookWriter.Write(BacktestWorkbook.Of(report), Path.Combine(folder, PublishedFiles.Workbook));
    }

    private static IEnumerable<(string Name, Table Table)> Tables(BacktestReport report)
    {
        yield return ("scores.csv", WithCase(Table.Of(report.Scores), score => score)
            .With("q05", score => score.Forecast.Q05)
            .With("q50", score => score.Forecast.Median)
            .With("q95", score => score.Forecast.Q95)
            .With("wis", score => score.Wis)
            .With("wis_log", score => score.WisLog)
            .With("q25", score => score.Forecast.Q25)
            .With("q75", score => score.Forecast.Q75)
            .With("inside_50", score => score.Inside50)
            .With("inside_90", score => score.Inside90)
            .With("bias", score => score.Bias)
            .With("converged", score => score.Converged));

        yield return ("summary.csv", Table.Of(report.Summaries)
            .With("model", row => row.Model)
            .With("origins", row => row.Origins.ToString().ToLowerInvariant())
            .With("horizon", row => (object?)row.Horizon ?? RunReport.All)
            .With("forecasts", row => row.Scores.Count)
            .With("wis", row => row.Wis)
            .With("wis_log", row => row.WisLog)
            .With("coverage_50", row => row.Coverage50)
            .With("coverage_90", row => row.Coverage90)
            .With("bias", row => row.Bias)
            .With("relative_wis", row => row.RelativeWis));

        var quantiles = report.Scores.SelectMany(score =>
            Estimate.Levels.Zip(score.Forecast.Quantiles, (level, value) => new { Score = score, Level = level, Value = value }));
        yield return ("quantiles.csv", WithCase(Table.Of(quantiles), row => row.Score)
            .With("quantile_level", row => row.Level)
            .With("predicted", row => row.Value));

        yield return ("origins.csv", Table.Of(report.Fits)
            .With("model", fit => fit.Variant)
            .With("as_of", fit => fit.AsOf)
            .With("release", fit => fit.Release)
            .With("status", fit => fit.Status.ToString().ToLowerInvariant())
            .With("seconds", fit => fit.Seconds)
            .With("message", fit => fit.Message));
    }

    private static Table<T> WithCase<T>(Table<T> table, Func<T, ScoredForecast> score) => table
        .With("model", row => score(row).Model)
        .With("as_of", row => score(row).AsOf)
        .With("horizon", row => score(row).Horizon)
        .With("period_end", row => score(row).PeriodEnd)
        .With("observed", row => score(row).Observed);
}
