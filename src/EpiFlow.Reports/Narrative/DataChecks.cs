using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The checks of the release itself: what screening found in it, and how old it is.</summary>
internal static class DataChecks
{
    private const double RewriteFactor = 1.2;
    private const double MinCount = 20;
    private const int MinPeriods = 3;

    /// <summary>The newest periods are expected to be revised.</summary>
    private const int UnsettledPeriods = 2;

    public static IEnumerable<Check> Screening(IEnumerable<DataFinding> findings) =>
        from finding in findings
        orderby finding.SetAside descending
        select new Check("Does the newest release look right?", CheckResult.Caution, finding.Message)
        {
            Banner = finding.SetAside ? finding.Message : null,
        };

    /// <summary>
    /// Screening compares a release with the one before it. Where one file is overwritten by hand there is none, and only the previous
    /// run remembers what the history was.
    /// </summary>
    public static IEnumerable<Check> History(RunReport report)
    {
        if (report.Previous is not { Readable: true } previous
            || report.Findings.Any(finding => finding.Kind is FindingKind.Shift or FindingKind.Rewrite))
        {
            yield break;
        }

        var series = report.Series[0];
        var factors = (
            from datum in previous.Observations[series.Name]
            group datum.Value by datum.PeriodEnd into period
            let then = period.Contains(null) ? null : period.Sum()
            let now = series.Observed(RunReport.All, period.Key)
            where then >= 0 && now >= 0 && Math.Max(then.Value, now.Value) >= MinCount
            orderby period.Key
            select Math.Exp(Math.Abs(Math.Log((now.Value + 1) / (then.Value + 1))))).SkipLast(UnsettledPeriods).ToList();
        if (factors.Count >= MinPeriods && factors.Count(factor => factor > RewriteFactor) > factors.Count / 2)
        {
            var finding = $"Most of the history differs from the previous run's, by a factor of over {Words.Number(RewriteFactor)}. "
                + "Unless that run's data were wrong, check this release's dates and units.";
            yield return new Check("Is the history as it was?", CheckResult.Caution, finding) { Banner = finding };
        }
    }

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
