using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;
using EpiFlow.Reports.Tables;

namespace EpiFlow.Reports.Narrative;

/// <summary>A series' values in words and in tables. Counts are whole people; rates and percentages keep their decimals.</summary>
internal static class Amounts
{
    /// <summary>An estimate, with no more figures than it can support.</summary>
    public static string About(this SeriesReport series, double value) =>
        series.RatePer is null ? Words.About(value) : Rate(value) + series.Suffix();

    /// <summary>"about 12", or "near zero".</summary>
    public static string Roughly(this SeriesReport series, double value) =>
        series.IsAboutZero(value) ? "near zero" : $"about {series.About(value)}";

    public static bool IsAboutZero(this SeriesReport series, double value) => series.About(value) == series.About(0);

    /// <summary>A datum as it was published.</summary>
    public static string Exactly(this SeriesReport series, double value) =>
        series.RatePer is null ? Words.Number(value, "#,##0") : Words.Number(value) + series.Suffix();

    public static string Range(this SeriesReport series, Interval interval) =>
        $"{series.About(interval.Low)} to {series.About(interval.High)}";

    public static string Rate(double value) => Math.Abs(value) switch
    {
        < 0.005 => "0",
        < 0.995 => Words.Number(value, "0.00"),
        < 99.95 => Words.Number(value, "0.0"),
        _ => Words.About(value),
    };

    /// <summary>The label, with the unit of a rate unless the label has it.</summary>
    public static string Heading(this SeriesReport series) =>
        series is { RatePer: { } per, IsPercentage: false } && !series.Label.Contains(" per ", StringComparison.OrdinalIgnoreCase)
            ? $"{Words.Capital(series.Label)} per {Words.Number(per)}"
            : Words.Capital(series.Label);

    /// <summary>The title of an axis of its values.</summary>
    public static string Unit(this SeriesReport series) => series switch
    {
        { IsPercentage: true } => "Per cent",
        { RatePer: { } per } => $"Per {Words.Number(per)} people" + (series.IsLevel ? "" : $" a {series.Period()}"),
        { IsLevel: true } => "People",
        _ => $"Number per {series.Period()}",
    };

    /// <summary>Whether its values can be added up over periods.</summary>
    public static bool IsAdditive(this SeriesReport series) => !series.IsLevel && !series.IsPercentage;

    public static NumberFormat ValueFormat(this SeriesReport series) =>
        series.RatePer is null ? NumberFormats.Count : NumberFormats.TwoDecimals;

    /// <summary>The format of a column that all the series share.</summary>
    public static NumberFormat ValueFormat(this RunReport report) =>
        report.Series.Any(series => series.RatePer is not null) ? NumberFormats.TwoDecimals : NumberFormats.Count;

    private static string Suffix(this SeriesReport series) => series.IsPercentage ? "%" : "";
}
