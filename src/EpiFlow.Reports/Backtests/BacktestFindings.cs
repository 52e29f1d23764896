using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Backtests;

/// <summary>A backtest's summaries, each worked out once for all the files that show it.</summary>
internal sealed class BacktestFindings(BacktestReport report)
{
    public BacktestReport Report { get; } = report;

    public IReadOnlyList<ScoreSummary> Summaries => field ??= Report.Summaries;

    public IReadOnlyList<ScoreSummary> ByRegion => field ??= ScoreSummary.ByRegion(Report);

    public IReadOnlyList<Skill> Skills => field ??= Skill.Of(Report);

    public string Headline { get; } = report.Headline;

    /// <summary>The headline model as the subject of a sentence.</summary>
    public string HeadlineName => Headline switch
    {
        RunReport.AverageName => "The model average",
        _ when Report.Fits.Any(fit => fit.Variant == Headline) => "The model",
        _ => $"The {Headline}",
    };

    /// <summary>The headline model against each reference, over the whole backtest.</summary>
    public IEnumerable<Skill> Overall => Skills.Where(skill => skill.Model == Headline && skill.Part == SkillPart.Whole);

    /// <summary>The region whose forecasts the workbook draws: the total, or else the one with the greatest outcomes.</summary>
    public BacktestRegion? Shown => field ??= Report.Regions.FirstOrDefault(region => region.IsTotal) ?? Largest();

    public string NameOf(OriginSet origins) => origins switch
    {
        OriginSet.All => "All origins",
        _ => $"Origins {(origins == OriginSet.Early ? "up to" : "after")} {Words.Date(Report.Split!.Value)}",
    };

    private BacktestRegion? Largest()
    {
        var scores = Report.Scores.ToLookup(score => score.Region);
        return Report.Regions.MaxBy(region => scores[region.Code].Sum(score => score.Observed));
    }
}
