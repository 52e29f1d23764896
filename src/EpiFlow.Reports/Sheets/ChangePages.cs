using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>What differs from the previous run, and from the publishers' previous releases.</summary>
internal static class ChangePages
{
    public static Page SincePreviousRun(RunReport report)
    {
        var page = new Page("Changes", "What has changed since the previous run");
        if (report.Previous is not { Readable: true } previous)
        {
            return page with { Notes = [ChangeAnswer.NothingToCompare(report)] };
        }

        var changes = new RunChanges(report, previous);
        var forecasts = Table.Of(changes.Forecasts)
            .With("Series", change => change.Series.Label)
            .With(report.DateHeading(), change => change.PeriodEnd)
            .WithChange(change => change, report.ValueFormat());
        var weights = report.Variants.ToDictionary(variant => variant.Name, variant => variant.Weight);
        var variants = Table.Of(weights.Keys.Union(previous.Weights.Keys).ToList() is { Count: > 1 } names ? names : [])
            .With("Variant", name => name)
            .With("Previous weight", name => previous.Weights.TryGetValue(name, out var weight) ? weight : null, NumberFormats.Percent)
            .With("New weight", name => weights.TryGetValue(name, out var weight) ? weight : null, NumberFormats.Percent);
        return page with
        {
            Notes =
            [
                $"The previous run is {previous.Id}. The new forecast is blank for a period that this run does not forecast."
                    + (changes.Revisions.Count == 0 ? " None of that run's data has been revised." : ""),
            ],
            Sections =
            [
                new("The previous forecast beside the new one", forecasts),
                new("The weight of each variant", variants),
                new("Data revised since the previous run", Figures("Series", changes.Revisions)),
            ],
        };
    }

    /// <summary>Adds the previous forecast, the new one, and the datum where it has arrived.</summary>
    public static Table<T> WithChange<T>(this Table<T> table, Func<T, ForecastChange> change, NumberFormat format) => table
        .WithInterval("Previous", row => change(row).Before, format)
        .WithInterval("New", row => change(row).Now, format)
        .With("Change in median", row => change(row).Now?.Median - change(row).Before.Median, format)
        .With("Observed", row => change(row).Observed, format)
        .With(
            "Observed against previous interval",
            row => change(row).Series.Position(RunReport.All, change(row).PeriodEnd, change(row).Before));

    public static Page Revisions(RunReport report)
    {
        var periods = report.Revisions.GroupBy(revision => (revision.Source, revision.Change.PeriodEnd))
            .OrderBy(period => period.Key.PeriodEnd);
        return new("Revisions", "Figures that the publisher has revised")
        {
            Notes =
            [
                report.Revisions.Count == 0
                    ? "No revisions were found: each source has only one release, or its newest release agrees with the one before."
                    : "The release in use is compared with the one before it. Recent periods usually rise as late reports arrive, so the "
                        + "newest figures may rise too. A blank is a figure that was not published.",
            ],
            Sections =
            [
                new("By period", Table.Of(periods)
                    .With("Source", period => period.Key.Source)
                    .With("Period ending", period => period.Key.PeriodEnd)
                    .With("Figures revised", period => period.Count(), NumberFormats.Whole)
                    .With(
                        "Net change",
                        period => period.Sum(revision => revision.Change.After - revision.Change.Before),
                        NumberFormats.Count)),
                new("Every revised figure", Figures("Source", report.Revisions)),
            ],
        };
    }

    private static Table<SourceRevision> Figures(string heading, IEnumerable<SourceRevision> revisions) => Table.Of(revisions)
        .With(heading, revision => revision.Source)
        .With("Period ending", revision => revision.Change.PeriodEnd)
        .With("Group", revision => revision.Change.Group)
        .With("Before", revision => revision.Change.Before, NumberFormats.Count)
        .With("Now", revision => revision.Change.After, NumberFormats.Count)
        .With("Change", revision => revision.Change.After - revision.Change.Before, NumberFormats.Count);
}
