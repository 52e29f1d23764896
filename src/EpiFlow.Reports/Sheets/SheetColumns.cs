using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Narrative;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Sheets;

/// <summary>The columns that several sheets share, so that one thing has one heading throughout.</summary>
internal static class SheetColumns
{
    public static Table<T> WithInterval<T>(this Table<T> table, string what, Func<T, Interval?> value, NumberFormat? format = null) => table
        .With(Heading(what, "median"), row => value(row)?.Median, format)
        .With(Heading(what, "lower 90%"), row => value(row)?.Low, format)
        .With(Heading(what, "upper 90%"), row => value(row)?.High, format);

    public static Table<T> WithIntervalIf<T>(
        this Table<T> table, bool wanted, string what, Func<T, Interval?> value, NumberFormat format) =>
        wanted ? table.WithInterval(what, value, format) : table;

    public static Table<T> WithDistribution<T>(this Table<T> table, Func<T, Estimate> value, NumberFormat format) => table
        .WithInterval("", row => value(row).Central, format)
        .With("Lower 50%", row => value(row).Q25, format)
        .With("Upper 50%", row => value(row).Q75, format)
        .With("Mean", row => value(row).Mean, format);

    /// <summary>Where a value lies against a 90% interval, in a word.</summary>
    public static string? Position(double? value, Interval? interval) =>
        value is { } known && interval is not null ? Words.Capital(interval.Place(known)) : null;

    /// <summary>The same for a datum. A count that is still rising lies nowhere yet.</summary>
    public static string? Position(this SeriesReport series, string cohort, DateOnly end, Interval interval) =>
        series.Observed(cohort, end) is not null && !series.IsComplete(end) ? "Incomplete" : Position(series.Final(cohort, end), interval);

    private static string Heading(string what, string part) => Words.Capital($"{what} {part}".Trim());
}
