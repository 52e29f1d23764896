using EpiFlow.Forecasts.Scoring;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>How the forecasts that were published before have fared.</summary>
internal static class TrackRecordAnswer
{
    private const string Aim = "The 90% ranges should hold 9 in 10.";
    private const string None = "There is no track record yet: no earlier forecast has a complete outcome.";

    public static string Sentence(TrackRecord record, SeriesReport series) => record.Recent switch
    {
        { Count: 0 } => None,
        { Count: 1, Held: var held } => $"The one forecast so far for a {series.Period()} ahead {(held == 1 ? "held" : "missed")}: "
            + $"the outcome fell {(held == 1 ? "inside" : "outside")} its 90% range.",
        var recent => $"Of the last {recent.Count} forecasts for a {series.Period()} ahead, {Held(recent)}",
    };

    /// <summary>Of all the regions together, without their total.</summary>
    public static string Sentence(RegionalReport report)
    {
        var runs = report.Regions.Select(region => region.Report).OfType<RunReport>().ToList();
        var recent = runs.ConvertAll(run => run.TrackRecord.Recent);
        var all = new Coverage(recent.Sum(each => each.Held), recent.Sum(each => each.Count));
        return all.Count == 0
            ? None
            : $"Of the regions' last {Words.Count(all.Count, "forecast")} for a {runs[0].Series[0].Period()} ahead, "
                + $"{Words.Number(all.Held)} held ({Words.Number(all.Held / (double)all.Count, "0%")}). {Aim}";
    }

    private static string Held(Coverage recent) =>
        $"{(recent.Held == 0 ? "none" : recent.Held == recent.Count ? "all" : Words.Number(recent.Held))} held"
        + (recent.IsTooLow ? $", which is too few. {Aim}" : ": the outcome fell inside the 90% range.");
}
