using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Backtests;

/// <summary>What a backtest found, in plain words. It speaks of the forecast that a run would headline, not of the luckiest.</summary>
internal static class BacktestAnswers
{
    private static readonly (string Model, string Rule)[] Rules =
        [(BacktestReport.Flat, "assumes no change"), (BacktestReport.Trend, "carries on recent growth")];

    public static IEnumerable<Paragraph> Of(BacktestReport report)
    {
        var overall = report.Summaries.Where(row => row.Horizon is null).ToList();
        var headline = report.Fits.Select(fit => fit.Variant).Distinct().ToList() is [var only] ? only : RunReport.AverageName;
        var own = overall.FindAll(row => row.Model == headline);
        var name = headline == RunReport.AverageName ? "The model average" : "The model";
        return
        [
            .. Alerts(report).Select(text => new Paragraph(text, Emphasis.Alert)),
            .. Findings(report, name, own),
            new("What was tested?", Emphasis.Heading),
            new($"{report.Series.Label}, in total, from {Words.Count(report.Origins.Count, "origin")}: {Words.Date(report.Origins[0])} to "
                + $"{Words.Date(report.Origins[^1])}. At each, the model was fitted afresh to data up to that date, and its forecast "
                + "was set against the newest figures."),
            new(report.FromReleases
                ? "Each origin saw its own release, with the late reports that it then lacked."
                : "The origins were cut from one file, so they saw later revisions. Live forecasts may do worse."),
        ];
    }

    private static IEnumerable<Paragraph> Findings(BacktestReport report, string name, List<ScoreSummary> own) =>
        own is [var all, ..] ? [.. Skill(report, name, all), .. Calibration(all), .. Parts(report, own)] : [];

    private static IEnumerable<string> Alerts(BacktestReport report)
    {
        if (report.Synthetic)
        {
            yield return "Synthetic data: these scores come from a made-up epidemic.";
        }

        if (report.Problems.Count > 0)
        {
            yield return $"{report.Problems.Count} of {Words.Count(report.Fits.Count, "fit")} gave no converged forecast. See Origins.";
        }

        if (report.Provenance.Overrides.Count > 0)
        {
            yield return Words.Experiment(report.Provenance);
        }
    }

    private static IEnumerable<Paragraph> Skill(BacktestReport report, string name, ScoreSummary all)
    {
        yield return new("Does it beat simple rules?", Emphasis.Heading);
        var own = all.Scores.ToDictionary(score => (score.AsOf, score.Horizon));
        foreach (var (model, rule) in Rules)
        {
            var theirs = report.Scores.Where(score => score.Model == model && own.ContainsKey((score.AsOf, score.Horizon))).ToList();
            var ours = theirs.ConvertAll(score => own[(score.AsOf, score.Horizon)]);
            var (wis, log) = (Ratio(score => score.Wis), Ratio(score => score.WisLog));
            if (double.IsFinite(wis + log))
            {
                var verdict = wis < 1 && log < 1 ? "beats" : wis < 1 || log < 1 ? "partly beats" : "does not beat";
                yield return new($"{name} {verdict} the {model} baseline, which {rule}.", Emphasis.Lead);
                yield return new($"Its error is {Words.Number(wis, "0.00")} times that rule's in counts, where peaks weigh most, and "
                    + $"{Words.Number(log, "0.00")} times on the log scale, where all {report.Series.Period()}s weigh alike.");
            }

            double Ratio(Func<ScoredForecast, double> value) => ours.Sum(value) / theirs.Sum(value);
        }
    }

    private static IEnumerable<Paragraph> Calibration(ScoreSummary all)
    {
        var misses = all.Scores.Where(score => !score.Inside90).ToList();
        var above = misses.Count(score => score.Observed > score.Forecast.Q95);
        yield return new("Can its ranges be trusted?", Emphasis.Heading);
        yield return new(
            $"The 90% intervals held {all.Scores.Count - misses.Count} of {Words.Count(all.Scores.Count, "outcome")} "
            + $"({Words.Number(all.Coverage90, "0%")}){(all.Coverage90 < 0.8 ? ", which is too few" : "")}.",
            Emphasis.Lead);
        yield return new((misses.Count > 0 ? $"Outcomes above them: {above}; below: {misses.Count - above}. " : "")
            + $"The 50% intervals held {Words.Number(all.Coverage50, "0%")}.");
    }

    private static IEnumerable<Paragraph> Parts(BacktestReport report, List<ScoreSummary> own) => own is [_, var early, var late]
        ? [new("Does it hold up at later origins?", Emphasis.Heading), Part(report, early), Part(report, late)]
        : [];

    private static Paragraph Part(BacktestReport report, ScoreSummary part) => new(
        $"{BacktestWorkbook.Name(report, part.Origins)}: a score of {Words.Number(part.WisLog, "0.000")} on the log scale, with "
        + $"{Words.Number(part.Coverage90, "0%")} of {Words.Count(part.Scores.Count, "outcome")} inside the 90% intervals.");
}
