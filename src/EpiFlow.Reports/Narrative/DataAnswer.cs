using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Which data were fitted, up to when, and where they came from.</summary>
internal static class DataAnswer
{
    private const int MaxWarnings = 4;

    public static IEnumerable<Paragraph> Of(RunReport report)
    {
        foreach (var series in report.Series)
        {
            var dates = series.FittedDates.ToList();
            var cohorts = series.Cohorts.Count > 1
                ? $", in {Words.Count(series.Cohorts.Count, Words.CohortNoun(series.Cohorts) == "age" ? "age group" : "cohort")}"
                : "";
            var first = dates.FirstOrDefault().AddDays(series.IsLevel || dates.Count == 0 ? 0 : 1 - series.PeriodDays);
            var span = dates.Count == 0
                ? ""
                : $" from {(first.Year == dates[^1].Year ? Words.Day(first) : Words.Date(first))} to {Words.Date(dates[^1])}";
            yield return new($"{Words.Capital(series.Label)}: {Words.Count(dates.Count, series.Period())}{span}{cohorts}.", Emphasis.Lead);
            if (string.Join(' ', Details(report, series)) is { Length: > 0 } details)
            {
                yield return new(details);
            }

            foreach (var text in IncompleteWords.Of(series))
            {
                yield return new(text, Emphasis.Lead);
            }
        }

        var others = report.Provenance.Sources.Where(file => report.Series.All(series => series.Source != file.Source))
            .GroupBy(file => file.Kind, (kind, files) =>
                kind.Replace('-', ' ') + (files.Max(file => file.Through) is { } through ? $" (to {Words.Date(through)})" : ""))
            .ToList();
        if (others.Count > 0)
        {
            yield return new($"Also read: data on {Words.List(others)}. The Notes sheet lists every source.");
        }

        // Counts that were set aside have a banner at the top.
        var bannered = report.Findings.Where(finding => finding.SetAside).ToList();
        var warnings = report.DataWarnings
            .Where(warning => !bannered.Exists(finding => warning.EndsWith(finding.Message, StringComparison.Ordinal)))
            .ToList();
        foreach (var warning in warnings.Take(MaxWarnings))
        {
            yield return new($"Warning: {warning}", Emphasis.Alert);
        }

        if (warnings.Count - MaxWarnings is > 0 and var more)
        {
            yield return new($"The Diagnostics sheet has {Words.Count(more, "more warning")} about the data.");
        }

        if (!report.Dated)
        {
            yield return new($"The data number their days, so dates are nominal: the window starts on {Words.Date(report.WindowStart)}.");
        }
    }

    private static IEnumerable<string> Details(RunReport report, SeriesReport series)
    {
        if (report.Provenance.Sources.FirstOrDefault(file => file.Source == series.Source) is { } source)
        {
            yield return $"Source: {source.File}{(source.Publisher is null ? "" : $" ({source.Publisher})")}.";
        }

        if (series.Observations.Count(datum => datum is { Fitted: true, Value: null }) is > 0 and var missing)
        {
            yield return $"Missing from the data, and left out of the fit: {Words.Count(missing, "figure")}.";
        }

        if (series.Observations.Where(datum => datum.Value is not null).Max(datum => (DateOnly?)datum.PeriodEnd) is { } last
            && last > report.WindowEnd)
        {
            yield return $"The data run on to {Words.Date(last)}, but the model was not shown those after {Words.Day(report.FittedEnd)}.";
        }
    }
}
