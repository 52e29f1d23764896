using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Csv;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;
using EpiFlow.Reports.Workbooks;

namespace EpiFlow.Reports.Backtests;

/// <summary>The workbook and CSV files of a backtest. Scripts depend on their names and columns: add, but never rename.</summary>
internal sealed class BacktestFiles(BacktestReport report)
{
    /// <summary>Forecasts are written this many at a time, since a regional backtest has millions of quantiles.</summary>
    private const int BatchSize = 100;

    private readonly bool _byRegion = report.Regions.Count > 0;
    private readonly bool _byVintage = report.Regions.Count > 0 || report.Scores.Any(score => score.Issued is not null);

    public static void Write(BacktestReport report, string folder)
    {
        var files = new BacktestFiles(report);
        var findings = new BacktestFindings(report);
        Write("scores.csv", Batches(report.Scores).Select(files.Scores));
        Write("quantiles.csv", Batches(report.Scores).Select(files.Quantiles));
        Write("summary.csv", [files.Summary([.. findings.Summaries, .. findings.ByRegion])]);
        Write("skill.csv", [files.Skills(findings.Skills)]);
        Write("origins.csv", [files.Origins()]);
        if (report.Comparisons.Count > 0)
        {
            Write("compared.csv", Batches(report.Comparisons).Select(files.Scores));
        }

        WorkbookWriter.Write(BacktestWorkbook.Of(findings), Path.Combine(folder, PublishedFiles.Workbook));

        void Write(string name, IEnumerable<Table> parts) => CsvFile.Write(Path.Combine(folder, name), parts);
    }

    private static IEnumerable<ScoredForecast[]> Batches(IReadOnlyList<ScoredForecast> scores) =>
        scores.Chunk(BatchSize).DefaultIfEmpty([]);

    private static Table<T> WithCase<T>(Table<T> table, Func<T, ScoredForecast> score) => table
        .With("model", row => score(row).Model)
        .With("as_of", row => score(row).AsOf)
        .With("horizon", row => score(row).Horizon)
        .With("period_end", row => score(row).PeriodEnd)
        .With("observed", row => score(row).Observed);

    private static Table<Skill> WithRatio(Table<Skill> table, string name, Func<Skill, Ratio?> ratio) => table
        .With(name, skill => ratio(skill)?.Value)
        .With($"{name}_q05", skill => ratio(skill)?.Low)
        .With($"{name}_q95", skill => ratio(skill)?.High);

    /// <summary>A release that does not say when it was issued is known by its last day.</summary>
    private Table<T> WithVintage<T>(Table<T> table, Func<T, BacktestTask> task) => table
        .WithIf(_byVintage, "region", row => task(row).Region ?? RunReport.All)
        .WithIf(_byVintage, "issued", row => task(row).Issued ?? task(row).AsOf);

    private Table Scores(ScoredForecast[] scores)
    {
        var table = WithCase(Table.Of(scores), score => score)
            .With("q05", score => score.Forecast.Q05)
            .With("q50", score => score.Forecast.Median)
            .With("q95", score => score.Forecast.Q95)
            .With("wis", score => score.Score.Wis)
            .With("wis_log", score => score.Score.WisLog)
            .With("q25", score => score.Forecast.Q25)
            .With("q75", score => score.Forecast.Q75)
            .With("inside_50", score => score.Score.Inside50)
            .With("inside_90", score => score.Score.Inside90)
            .With("bias", score => score.Score.Bias)
            .With("converged", score => score.Converged);
        return WithVintage(table, score => score.Task);
    }

    private Table Quantiles(ScoredForecast[] scores)
    {
        var rows = scores.SelectMany(_ => Enumerable.Range(0, Estimate.Levels.Count), (score, level) => (Score: score, Level: level));
        var table = WithCase(Table.Of(rows), row => row.Score)
            .With("quantile_level", row => Estimate.Levels[row.Level])
            .With("predicted", row => row.Score.Forecast.Quantiles[row.Level]);
        return WithVintage(table, row => row.Score.Task);
    }

    private Table<ScoreSummary> Summary(IEnumerable<ScoreSummary> summaries) => Table.Of(summaries)
        .With("model", row => row.Model)
        .With("origins", row => row.Origins.ToString().ToLowerInvariant())
        .With("horizon", row => (object?)row.Horizon ?? RunReport.All)
        .With("forecasts", row => row.Scores.Count)
        .With("wis", row => row.Wis)
        .With("wis_log", row => row.WisLog)
        .With("coverage_50", row => row.Coverage50)
        .With("coverage_90", row => row.Coverage90)
        .With("bias", row => row.Bias)
        .With("relative_wis", row => row.RelativeWis)
        .WithIf(_byRegion, "region", row => row.Region ?? RunReport.All);

    private Table<Skill> Skills(IEnumerable<Skill> skills)
    {
        var table = Table.Of(skills)
            .With("model", skill => skill.Model)
            .With("reference", skill => skill.Reference)
            .With("season", skill => skill.Part.Season ?? RunReport.All)
            .With("horizon", skill => (object?)skill.Part.Horizon ?? RunReport.All)
            .With("forecasts", skill => skill.Forecasts);
        table = WithRatio(table, "relative_wis", skill => skill.Wis);
        table = WithRatio(table, "relative_wis_log", skill => skill.WisLog);
        table = WithRatio(table, "coverage_50", skill => skill.Coverage50);
        table = WithRatio(table, "coverage_90", skill => skill.Coverage90);
        return table.With("reference_coverage_90", skill => skill.ReferenceCoverage90)
            .WithIf(_byRegion, "region", skill => skill.Part.Region ?? RunReport.All);
    }

    private Table<OriginFit> Origins()
    {
        var table = Table.Of(report.Fits)
            .With("model", fit => fit.Variant)
            .With("as_of", fit => fit.AsOf)
            .With("release", fit => fit.Release)
            .With("status", fit => fit.Status.ToString().ToLowerInvariant())
            .With("seconds", fit => fit.Seconds)
            .With("message", fit => fit.Message);
        return WithVintage(table, fit => new BacktestTask(fit.Region, fit.AsOf, fit.Issued, Horizon: 0));
    }
}
