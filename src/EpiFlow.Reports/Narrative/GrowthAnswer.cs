using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Whether infections were growing at the end of the fitted data.</summary>
internal static class GrowthAnswer
{
    public static IEnumerable<Paragraph> Of(RunReport report)
    {
        if (report.LatestGrowth is not { } growth)
        {
            var why = report.Variants.Count == 0 ? "No epidemic model was fitted, so there is" : "This model has no infection, so it has";
            return [new($"{why} no reproduction number or growth rate.", Emphasis.Lead)];
        }

        var verdict = growth.ProbabilityGrowing switch
        {
            >= 0.95 => "Yes: infections were growing",
            >= 0.75 => "Probably: infections were more likely growing than shrinking",
            > 0.25 => "It is not clear whether infections were growing or shrinking",
            > 0.05 => "Probably not: infections were more likely shrinking than growing",
            _ => "No: infections were shrinking",
        };
        return
        [
            new($"{verdict} on {Words.Day(growth.Date)} (chance of growth: {Words.Chance(growth.ProbabilityGrowing)}).", Emphasis.Lead),
            new(
                $"The reproduction number R was {Reproduction(growth.Reproduction.Central)}; above 1 means growth. "
                    + $"{Pace(growth.Rate.Central)} Infections reach the data after a delay, so a recent turn would not show yet."),
            .. growth.Overall is { } overall ? [FastestGroup(overall.Central)] : Array.Empty<Paragraph>(),
        ];
    }

    public static string Reproduction(Interval r) =>
        $"{Words.Number(r.Median, "0.00")} ({Words.Number(r.Low, "0.00")} to {Words.Number(r.High, "0.00")})";

    private static Paragraph FastestGroup(Interval overall) => new(
        "These figures are those of the fastest-growing group, which so far had few of the infections. "
        + $"Over everyone being infected then, R was {Reproduction(overall)}.");

    private static string Pace(Interval rate)
    {
        if (rate.Contains(0))
        {
            return $"Infections may have been falling by as much as {Percent(rate.Low)} a day, or rising by up to {Percent(rate.High)}.";
        }

        var days = Math.Log(2) / Math.Abs(rate.Median);
        var rising = rate.Median > 0;
        var range = rising ? $"{Percent(rate.Low)} to {Percent(rate.High)}" : $"{Percent(rate.High)} to {Percent(rate.Low)}";
        return $"Infections were {(rising ? "rising" : "falling")} by {Percent(rate.Median)} a day ({range}), "
            + $"{(rising ? "doubling" : "halving")} about every {Words.Number(days, days < 9.5 ? "0.0" : "#,##0")} days.";

        static string Percent(double rate) => Words.Number(Math.Abs(rate), "0.0%");
    }
}
