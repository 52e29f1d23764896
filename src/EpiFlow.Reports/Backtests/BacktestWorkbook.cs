using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Backtests;

/// <summary>A backtest's workbook: the verdict, the mean scores, every forecast, and then the record of each origin.</summary>
internal static class BacktestWorkbook
{
    public static Document Of(BacktestReport report)
    {
        var title = $"Backtest: {report.Title}";
        var charts = new BacktestCharts(report);
        return new(title, [Summary(report, title, charts), Scores(report, charts), Forecasts(report, charts), Origins(report)])
        {
            Footer = (report.Synthetic ? "SYNTHETIC DATA. " : "") + title,
            Created = report.Provenance.Created,
        };
    }

    public static string Name(BacktestReport report, OriginSet origins) => origins switch
    {
        OriginSet.All => "All origins",
        _ => $"Origins {(origins == OriginSet.Early ? "up to" : "after")} {Words.Date(report.Split!.Value)}",
    };

    private static Page Summary(BacktestReport report, string title, BacktestCharts charts) => new("Summary", title)
    {
        Listed = "How past forecasts fared, in plain words",
        Notes =
        [
            $"Produced by EpiFlow {report.Provenance.Version} with seed {report.Provenance.Seed} on "
                + $"{Words.Date(DateOnly.FromDateTime(report.Provenance.Created.UtcDateTime))}. "
                + "An origin is a past date from which a forecast was made.",
        ],
        Paragraphs = [.. BacktestAnswers.Of(report)],
        Charts = [charts.Wis, charts.Misses with { ValueFormat = "0%" }],
    };

    private static Page Scores(BacktestReport report, BacktestCharts charts) => new("Scores", "Mean scores by model and horizon")
    {
        Notes =
        [
            "The weighted interval score (WIS) is the forecast's error in the units of the data, with a charge for ranges that are too "
                + "wide or too narrow. On the log scale, 0.1 is an error of about 10%. Bias runs from -1 (always far too low) to 1.",
            "The baseline flat assumes no change, with the ups and downs seen so far. The baseline trend carries on the growth of the "
                + $"last two {report.Series.Period()}s.",
        ],
        Charts =
        [
            charts.WisLog,
            charts.Bias,
            charts.ByOrigin("Weighted interval score by origin", score => score.Wis),
            charts.ByOrigin("Score on the log scale by origin", score => score.WisLog),
        ],
        Sections =
        [
            .. report.Summaries.GroupBy(row => row.Origins, (origins, rows) => new Section(Name(report, origins), Table.Of(rows)
                .With("Model", row => Words.Variant(row.Model))
                .With("Horizon", row => row.Horizon is { } horizon ? Words.Count(horizon, report.Series.Period()) : "All")
                .With("Forecasts", row => row.Scores.Count, NumberFormats.Whole)
                .With("WIS", row => row.Wis)
                .With("WIS relative to flat", row => row.RelativeWis, NumberFormats.TwoDecimals)
                .With("WIS on the log scale", row => row.WisLog, NumberFormats.ThreeDecimals)
                .With("Inside 50% interval", row => row.Coverage50, NumberFormats.WholePercent)
                .With("Inside 90% interval", row => row.Coverage90, NumberFormats.WholePercent)
                .With("Bias", row => row.Bias, NumberFormats.TwoDecimals))),
        ],
    };

    private static Page Forecasts(BacktestReport report, BacktestCharts charts) => new("Forecasts", "Each forecast against its outcome")
    {
        Notes = ["Each point on a chart comes from a different origin, and the lines only join them. Each chart has its own scale."],
        Panels = [.. charts.Forecasts()],
        Sections =
        [
            new Section("Every forecast", Table.Of(report.Scores)
                .With("Model", score => Words.Variant(score.Model))
                .With("Origin", score => score.AsOf)
                .With("Horizon", score => score.Horizon, NumberFormats.Whole)
                .With(report.Series.DateHeading(), score => score.PeriodEnd)
                .WithInterval("", score => score.Forecast.Central, NumberFormats.Count)
                .With("Outcome", score => score.Observed, NumberFormats.Count)
                .With("Outcome against 90% interval", score => SheetColumns.Position(score.Observed, score.Forecast.Central))
                .With("WIS", score => score.Wis)
                .With("WIS on the log scale", score => score.WisLog, NumberFormats.ThreeDecimals)
                .WithIf(report.Scores.Any(score => !score.Converged), "Converged", score => score.Converged)),
        ],
    };

    private static Page Origins(BacktestReport report) => new("Origins", "The data and the fit behind each origin")
    {
        Notes = ["A fit that did not converge is scored all the same. One that failed or is missing has no scores."],
        Sections =
        [
            new Section("Sources of the newest data", Table.Of(report.Provenance.Sources)
                .With("Source", file => file.Source)
                .With("Data up to", file => file.Through)
                .With("File", file => file.File)
                .With("Publisher", file => file.Publisher)
                .With("Licence", file => file.Licence ?? "Not stated")),
            new Section("Fits", Table.Of(report.Fits)
                .With("Variant", fit => fit.Variant)
                .With("Origin", fit => fit.AsOf)
                .With("Release", fit => fit.Release)
                .With("Status", fit => fit.Status.ToString())
                .With("Seconds", fit => fit.Seconds, NumberFormats.Whole)
                .WithIf(report.Fits.Any(fit => fit.Message.Length > 0), "Problem or warnings", fit => fit.Message)),
        ],
    };
}
