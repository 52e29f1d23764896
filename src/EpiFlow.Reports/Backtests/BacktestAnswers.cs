using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;

namespace EpiFlow.Reports.Backtests;

/// <summary>What a backtest found, in plain words. It speaks of the forecast that a run would headline, not of the luckiest.</summary>
internal static class BacktestAnswers
{
    /// <summary>The strongest few rivals are named. The Skill sheet has them all.</summary>
    private const int MaxCompared = 3;

    private static readonly (string Model, string Rule)[] Rules =
        [(BacktestReport.Flat, "assumes no change"), (BacktestReport.Trend, "carries on recent growth")];

    public static IEnumerable<Paragraph> Of(BacktestFindings findings)
    {
        var report = findings.Report;
        var own = findings.Summaries.Where(row => row.Horizon is null && row.Model == findings.Headline).ToList();
        var places = report.Regions.Count > 0 ? $"in {Words.Count(report.Regions.Count, "region")}" : "in total";
        return
        [
            .. Alerts(report).Select(text => new Paragraph(text, Emphasis.Alert)),
            .. Findings(findings, own),
            new("What was tested?", Emphasis.Heading),
            new($"{report.Series.Label}, {places}, from {Words.Count(report.Origins.Count, "origin")}: {Words.Date(report.Origins[0])} to "
                + $"{Words.Date(report.Origins[^1])}. At each, the model was fitted afresh to data up to that date, and its forecast "
                + "was set against the newest figures."
                + (report.Overall(report.Scores).Count < report.Scores.Count ? " The overall scores leave out the regions' total." : "")),
            new(report.FromReleases
                ? "Each origin saw its own release, with the late reports that it then lacked."
                : "The origins were cut from one file, so they saw later revisions. Live forecasts may do worse."),
        ];
    }

    private static IEnumerable<Paragraph> Findings(BacktestFindings findings, List<ScoreSummary> own) => own is [var all, ..]
        ? [.. AgainstOthers(findings), .. AgainstRules(findings), .. Calibration(all), .. Regions(findings), .. Parts(findings, own)]
        : [];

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

    private static IEnumerable<Paragraph> AgainstOthers(BacktestFindings findings)
    {
        var others = findings.Overall.Where(skill => !Array.Exists(Rules, rule => rule.Model == skill.Reference)).ToList();
        var answers = others.OrderByDescending(skill => skill.WisLog?.Value).Take(MaxCompared).SelectMany(skill =>
            Against(findings, skill, $"{skill.Reference}, on the {Words.Count(skill.Forecasts, "task")} that both answered", "theirs"));
        return others.Count > 0 ? answers.Prepend(new("Does it beat other forecasters?", Emphasis.Heading)) : [];
    }

    private static IEnumerable<Paragraph> AgainstRules(BacktestFindings findings) => Rules
        .Join(findings.Overall, rule => rule.Model, skill => skill.Reference, (rule, skill) => (rule.Rule, Skill: skill))
        .SelectMany(each => Against(findings, each.Skill, $"the {each.Skill.Reference} baseline, which {each.Rule}", "that rule's"))
        .Prepend(new("Does it beat simple rules?", Emphasis.Heading));

    private static IEnumerable<Paragraph> Against(BacktestFindings findings, Skill skill, string rival, string possessive)
    {
        if (skill is not { Wis: { } wis, WisLog: { } log })
        {
            yield break;
        }

        var verdict = wis.Value < 1 && log.Value < 1 ? "beats" : wis.Value < 1 || log.Value < 1 ? "partly beats" : "does not beat";
        var doubt = log is { Low: { } low, High: { } high }
            ? $" The 90% confidence interval of the second is {Times(low)} to {Times(high)}"
                + (low < 1 && high > 1 ? ", so the difference may be chance." : ".")
            : "";
        yield return new($"{findings.HeadlineName} {verdict} {rival}.", Emphasis.Lead);
        yield return new($"Its error is {Times(wis.Value)} times {possessive} in counts, where peaks weigh most, and "
            + $"{Times(log.Value)} times on the log scale, where all {findings.Report.Series.Period()}s weigh alike.{doubt}");

        static string Times(double ratio) => Words.Number(ratio, "0.00");
    }

    private static IEnumerable<Paragraph> Regions(BacktestFindings findings)
    {
        var reference = findings.Overall.FirstOrDefault()?.Reference;
        var skills = findings.Skills.Where(skill => skill.Part.Region is not null && skill.Reference == reference).ToList();
        if (skills.Count > 1)
        {
            var better = skills.Count(skill => skill.WisLog?.Value < 1);
            yield return new("Does it hold up in every region?", Emphasis.Heading);
            yield return new($"On the log scale it beats {reference} in {better} of {skills.Count} regions. The Regions sheet ranks them.");
        }
    }

    private static IEnumerable<Paragraph> Calibration(ScoreSummary all)
    {
        var misses = all.Scores.Where(score => !score.Score.Inside90).ToList();
        var above = misses.Count(score => score.Observed > score.Forecast.Q95);
        var below = Words.Number(misses.Count - above);
        yield return new("Can its ranges be trusted?", Emphasis.Heading);
        yield return new(
            $"The 90% intervals held {Words.Number(all.Scores.Count - misses.Count)} of {Words.Count(all.Scores.Count, "outcome")} "
            + $"({Words.Number(all.Coverage90, "0%")}){(all.Coverage90 < 0.8 ? ", which is too few" : "")}.",
            Emphasis.Lead);
        yield return new((misses.Count > 0 ? $"Outcomes above them: {Words.Number(above)}; below: {below}. " : "")
            + $"The 50% intervals held {Words.Number(all.Coverage50, "0%")}.");
    }

    private static IEnumerable<Paragraph> Parts(BacktestFindings findings, List<ScoreSummary> own) => own is [_, var early, var late]
        ? [new("Does it hold up at later origins?", Emphasis.Heading), Part(findings, early), Part(findings, late)]
        : [];

    private static Paragraph Part(BacktestFindings findings, ScoreSummary part) => new(
        $"{findings.NameOf(part.Origins)}: a score of {Words.Number(part.WisLog, "0.000")} on the log scale, with "
        + $"{Words.Number(part.Coverage90, "0%")} of {Words.Count(part.Scores.Count, "outcome")} inside the 90% intervals.");
}
