using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Charts;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Backtests;

/// <summary>Skill and coverage by season, horizon and region, with their confidence intervals.</summary>
internal static class SkillPages
{
    private const string RatioNote = "A ratio is the model's mean score over the reference's, on the tasks that both answered: under 1, "
        + "the model is the better. Low and high are the ends of a 90% confidence interval. It comes from resampling runs of neighbouring "
        + "origins whole, since their errors are alike, and is left empty where the origins are too few.";

    public static IEnumerable<Page> Of(BacktestFindings findings)
    {
        if (findings.Overall.FirstOrDefault()?.Reference is not { } reference)
        {
            yield break;
        }

        var period = findings.Report.Series.Period();
        var skills = findings.Skills;
        var charted = skills.Where(skill => skill.Model == findings.Headline && skill.Reference == reference).ToList();
        yield return new("Skill", "Skill and coverage by season and horizon")
        {
            Notes = [RatioNote],
            Charts = [.. Charts(charted.FindAll(skill => skill.Part.Region is null), skill => PartName(skill.Part), reference)],
            Sections =
            [
                new("Over the whole backtest", WithScores(Start(skills.Where(skill => skill.Part == SkillPart.Whole)))),
                new("By season", WithScores(Start(skills.Where(skill => skill.Part.Season is not null)).With("Season", Part))),
                new("By horizon", WithScores(Start(skills.Where(skill => skill.Part.Horizon is not null)).With("Horizon", Part))),
            ],
        };

        if (findings.Report.Regions.Count > 0)
        {
            yield return Regions(findings);
        }

        string Part(Skill skill) => PartName(skill.Part);

        string PartName(SkillPart part) => part.Season ?? (part.Horizon is { } horizon ? Words.Count(horizon, period) : "All");
    }

    private static Page Regions(BacktestFindings findings)
    {
        var names = findings.Report.Regions.ToDictionary(region => region.Code, region => region.Name);
        var byReference = findings.Skills.Where(skill => skill.Part.Region is not null).GroupBy(skill => skill.Reference);
        return new("Regions", $"{findings.HeadlineName}'s skill and coverage by region")
        {
            Notes = [RatioNote, "The weakest regions come first. The file summary.csv has every model's scores by region and horizon."],
            Sections = [.. byReference.Select(skills => new Section($"Against {skills.Key}", WithScores(Ranked(skills))))],
        };

        Table<Skill> Ranked(IEnumerable<Skill> skills) => Table.Of(skills.OrderByDescending(skill => skill.WisLog?.Value))
            .With("Region", skill => names[skill.Part.Region!])
            .With("Code", skill => skill.Part.Region);
    }

    private static IEnumerable<Chart> Charts(List<Skill> skills, Func<Skill, string> name, string reference)
    {
        yield return Plot(skill => skill.WisLog, "Ratio", "Equal skill", 1).Titled($"Log-scale score over that of {reference}", "Ratio");
        var coverage = Plot(skill => skill.Coverage90, "Share inside", "Aim", 0.9).Titled("Outcomes inside the 90% interval", "Share");
        yield return coverage with { ValueFormat = "0%" };

        ChartBuilder<Skill> Plot(Func<Skill, Ratio?> ratio, string value, string aimName, double aim) => Chart.Over(skills, "Part", name)
            .Band("90% confidence interval", skill =>
                ratio(skill) is { Low: { } low, High: { } high } known ? new Interval(known.Value, low, high) : null)
            .Line(aimName, _ => aim, Palette.Reference)
            .Points(value, skill => ratio(skill)?.Value, Palette.Main);
    }

    private static Table<Skill> Start(IEnumerable<Skill> skills) => Table.Of(skills)
        .With("Model", skill => Words.Variant(skill.Model))
        .With("Reference", skill => skill.Reference);

    private static Table<Skill> WithScores(Table<Skill> table) => table
        .With("Forecasts", skill => skill.Forecasts, NumberFormats.Whole)
        .WithRatio("WIS ratio", skill => skill.Wis, NumberFormats.TwoDecimals)
        .WithRatio("Log-scale ratio", skill => skill.WisLog, NumberFormats.TwoDecimals)
        .WithRatio("Inside 90% interval", skill => skill.Coverage90, NumberFormats.WholePercent)
        .With("Inside 50% interval", skill => skill.Coverage50.Value, NumberFormats.WholePercent)
        .With("Inside the reference's 90% interval", skill => skill.ReferenceCoverage90, NumberFormats.WholePercent);

    private static Table<Skill> WithRatio(this Table<Skill> table, string name, Func<Skill, Ratio?> ratio, NumberFormat format) => table
        .With(name, skill => ratio(skill)?.Value, format)
        .With($"{name}, low", skill => ratio(skill)?.Low, format)
        .With($"{name}, high", skill => ratio(skill)?.High, format);
}
