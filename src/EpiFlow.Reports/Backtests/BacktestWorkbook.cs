using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Sheets;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Backtests;

/// <summary>A backtest's workbook: the verdict, the mean scores, every forecast, and then the record of each origin.</summary>
internal static class BacktestWorkbook
{
    /// <summary>A regional backtest lists no more fits than this. <c>origins.csv</c> has them all.</summary>
    private const int MaxProblems = 500;

    public static Document Of(BacktestFindings findings)
    {
        var report = findings.Report;
        var title = $"Backtest: {report.Title}";
        var charts = new BacktestCharts(findings);
        List<Page> pages =
        [
            Summary(report, title, charts) with { Paragraphs = [.. BacktestAnswers.Of(findings)] },
            Scores(findings, charts),
            .. SkillPages.Of(findings),
            Forecasts(report, findings.Shown, charts),
            Origins(report),
        ];
        return new(title, pages)
        {
            Footer = (report.Synthetic ? "SYNTHETIC DATA. " : "") + title,
            Created = report.Provenance.Created,
        };
    }

    private static Page Summary(BacktestReport report, string title, BacktestCharts charts) => new("Summary", title)
    {
        Listed = "How past forecasts fared, in plain words",
        Notes =
        [
            $"Produced by EpiFlow {report.Provenance.Version} with seed {report.Provenance.Seed} on "
                + $"{Words.Date(DateOnly.FromDateTime(report.Provenance.Created.UtcDateTime))}. "
                + "An origin is a past date from which a forecast was made.",
        ],
        Charts = [charts.Wis, charts.Misses with { ValueFormat = "0%" }],
    };

    private static Page Scores(BacktestFindings findings, BacktestCharts charts) => new("Scores", "Mean scores by model and horizon")
    {
        Notes =
        [
            "The weighted interval score (WIS) is the forecast's error in the units of the data, with a charge for ranges that are too "
                + "wide or too narrow. On the log scale, 0.1 is an error of about 10%. Bias runs from -1 (always far too low) to 1.",
            "The baseline flat assumes no change, with the ups and downs seen so far. The baseline trend carries on the growth of the "
                + $"last two {findings.Report.Series.Period()}s.",
        ],
        Charts =
        [
            charts.WisLog,
            charts.Bias,
            charts.ByOrigin("Weighted interval score by origin", score => score.Score.Wis),
            charts.ByOrigin("Score on the log scale by origin", score => score.Score.WisLog),
        ],
        Sections =
        [
            .. findings.Summaries.GroupBy(row => row.Origins, (origins, rows) => new Section(findings.NameOf(origins), Table.Of(rows)
                .With("Model", row => Words.Variant(row.Model))
                .With("Horizon", row => row.Horizon is { } horizon ? Words.Count(horizon, findings.Report.Series.Period()) : "All")
                .With("Forecasts", row => row.Scores.Count, NumberFormats.Whole)
                .With("WIS", row => row.Wis)
                .With("WIS relative to flat", row => row.RelativeWis, NumberFormats.TwoDecimals)
                .With("WIS on the log scale", row => row.WisLog, NumberFormats.ThreeDecimals)
                .With("Inside 50% interval", row => row.Coverage50, NumberFormats.WholePercent)
                .With("Inside 90% interval", row => row.Coverage90, NumberFormats.WholePercent)
                .With("Bias", row => row.Bias, NumberFormats.TwoDecimals))),
        ],
    };

    /// <param name="region">The one region that is shown, since all would be too many; null for a pipeline without regions.</param>
    private static Page Forecasts(BacktestReport report, BacktestRegion? region, BacktestCharts charts)
    {
        var shown = report.Scores.Where(score => score.Region == region?.Code).ToList();
        var table = Table.Of(shown)
            .With("Model", score => Words.Variant(score.Model))
            .With("Origin", score => score.AsOf)
            .With("Horizon", score => score.Horizon, NumberFormats.Whole)
            .With(report.Series.DateHeading(), score => score.PeriodEnd)
            .WithInterval("", score => score.Forecast.Central, NumberFormats.Count)
            .With("Outcome", score => score.Observed, NumberFormats.Count)
            .With("Outcome against 90% interval", score => SheetColumns.Position(score.Observed, score.Forecast.Central))
            .With("WIS", score => score.Score.Wis)
            .With("WIS on the log scale", score => score.Score.WisLog, NumberFormats.ThreeDecimals)
            .WithIf(shown.Exists(score => !score.Converged), "Converged", score => score.Converged);
        return new("Forecasts", $"Each forecast against its outcome{(region is null ? "" : $": {region.Name}")}")
        {
            Notes =
            [
                "Each point on a chart comes from a different origin, and the lines only join them. Each chart has its own scale."
                    + (region is null ? "" : " The file scores.csv has every region's forecasts."),
            ],
            Panels = [.. charts.Forecasts(shown)],
            Sections = [new Section("Every forecast", table)],
        };
    }

    private static Page Origins(BacktestReport report)
    {
        var sources = Table.Of(report.Provenance.Sources)
            .With("Source", file => file.Source)
            .With("Data up to", file => file.Through)
            .With("File", file => file.File)
            .With("Publisher", file => file.Publisher)
            .With("Licence", file => file.Licence ?? "Not stated");
        Section[] fits = report.Regions.Count == 0
            ? [new("Fits", Fits(report.Fits))]
            : [new("Fits by origin", Tally(report)), new("Fits with problems", Fits([.. report.Problems.Take(MaxProblems)]))];
        return new("Origins", "The data and the fit behind each origin")
        {
            Notes = ["A fit that did not converge is scored all the same. One that failed or is missing has no scores."],
            Sections = [new Section("Sources of the newest data", sources), .. fits],
        };
    }

    private static Table<OriginFit> Fits(IReadOnlyList<OriginFit> fits) => Table.Of(fits)
        .With("Variant", fit => fit.Variant)
        .With("Origin", fit => fit.AsOf)
        .WithIf(fits.Any(fit => fit.Region is not null), "Region", fit => fit.Region)
        .With("Release", fit => fit.Release)
        .With("Status", fit => fit.Status.ToString())
        .With("Seconds", fit => fit.Seconds, NumberFormats.Whole)
        .WithIf(fits.Any(fit => fit.Message.Length > 0), "Problem or warnings", fit => fit.Message);

    private static Table<IGrouping<DateOnly, OriginFit>> Tally(BacktestReport report)
    {
        var table = Table.Of(report.Fits.GroupBy(fit => fit.AsOf).OrderBy(origin => origin.Key))
            .With("Origin", origin => origin.Key)
            .With("Release", origin => origin.First().Release)
            .With("Seconds", origin => origin.Sum(fit => fit.Seconds), NumberFormats.Whole);
        return Enum.GetValues<FitStatus>().Aggregate(
            table, (all, status) => all.With($"{status}", origin => origin.Count(fit => fit.Status == status), NumberFormats.Whole));
    }
}
