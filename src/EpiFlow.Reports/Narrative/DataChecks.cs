using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The checks of the release itself: what screening found in it, and how old it is.</summary>
internal static class DataChecks
{
    public static IEnumerable<Check> Screening(IEnumerable<DataFinding> findings) =>
        from finding in findings
        orderby finding.SetAside descending
        select new Check("Does the newest release look right?", CheckResult.Caution, finding.Message)
        {
            Banner = finding.SetAside ? finding.Message : null,
        };

    /// <summary>Old data are a doubt only where their source says that newer ones are due. Otherwise their age is simply stated.</summary>
    public static IEnumerable<Check> Age(RunReport report)
    {
        const string Question = "Are the data up to date?";
        var now = report.Provenance.Created;
        foreach (var feed in report.Feeds.Where(feed => feed.IsLate(now)))
        {
            yield return new Check(Question, CheckResult.Caution, feed.Complaint()) { Banner = feed.Complaint() };
        }

        var series = report.Series[0];
        var dates = series.Observations.Where(datum => datum.Value is not null).Select(datum => (DateOnly?)datum.PeriodEnd);
        if (report.Synthetic || !report.Dated || dates.Max() is not { } last)
        {
            yield break;
        }

        var days = DateOnly.FromDateTime(now.UtcDateTime).DayNumber - last.DayNumber;
        var isOnTime = report.Feeds.Any(feed => feed.Source == series.Source && !feed.IsLate(now));
        yield return days >= -series.PeriodDays
            ? new Check(
                Question,
                isOnTime ? CheckResult.Passed : CheckResult.Untested,
                $"The data end on {Words.Date(last)}, and were {Words.Count(Math.Max(days, 0), "day")} old when this was made.")
            : new Check(Question, CheckResult.Caution, $"The data run to {Words.Date(last)}, which is still to come. Check their dates.");
    }
}
