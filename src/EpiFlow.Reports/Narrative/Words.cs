using System.Globalization;
using System.Text.RegularExpressions;
using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Numbers, dates and lists as a sentence gives them, whatever the machine's culture.</summary>
internal static class Words
{
    private static readonly Regex AgeBand = new(@"^(\d+-\d+|\d+\+|<\d+|0)$");

    public static string Date(DateOnly date) => date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    /// <summary>A date whose year the reader already knows.</summary>
    public static string Day(DateOnly date) => date.ToString("d MMMM", CultureInfo.InvariantCulture);

    public static string ShortDay(DateOnly date) => date.ToString("d MMM", CultureInfo.InvariantCulture);

    public static string Number(double value, string format = "#,##0.##") => value.ToString(format, CultureInfo.InvariantCulture);

    /// <summary>An estimated count to three significant figures, since more would claim a precision that it lacks.</summary>
    public static string About(double value)
    {
        var unit = Math.Abs(value) < 1000 ? 1 : Math.Pow(10, Math.Floor(Math.Log10(Math.Abs(value))) - 2);
        return Number(Math.Round(value / unit, MidpointRounding.AwayFromZero) * unit + 0.0, "#,##0");
    }

    public static string Range(Interval interval) => $"{About(interval.Low)} to {About(interval.High)}";

    public static string Place(this Interval interval, double value) =>
        interval.Contains(value) ? "inside" : value > interval.High ? "above" : "below";

    /// <summary>A probability, never rounded to a certainty.</summary>
    public static string Chance(double probability) =>
        probability switch { < 0.01 => "under 1%", > 0.99 => "over 99%", _ => Number(probability, "0%") };

    public static string Count(int count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>"a, b and c", or the first few and how many more.</summary>
    public static string List(IEnumerable<string> items, int max = int.MaxValue)
    {
        var all = items.ToList();
        var shown = all.Count > max ? [.. all.Take(max), $"{Number(all.Count - max)} more"] : all;
        return shown.Count < 2 ? string.Concat(shown) : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    /// <summary>"week", "day", or "period" for any other length.</summary>
    public static string Period(this SeriesReport series) => series.PeriodDays switch { 1 => "day", 7 => "week", _ => "period" };

    /// <summary>Whether a value belongs to a date, not to a span that ends on it.</summary>
    public static bool IsOnADay(this SeriesReport series) => series.IsLevel || series.PeriodDays == 1;

    /// <summary>"in the week ending 1 May", or "on 1 May".</summary>
    public static string When(this SeriesReport series, DateOnly end) =>
        series.IsOnADay() ? $"on {Day(end)}" : $"in the {series.Period()} ending {Day(end)}";

    public static string DateHeading(this SeriesReport series) => series.IsOnADay() ? "Date" : Capital($"{series.Period()} ending");

    /// <summary>The heading of a column of dates that all the series share.</summary>
    public static string DateHeading(this RunReport report) =>
        report.Series.Select(DateHeading).Distinct().ToList() is [var only] ? only : "Period ending";

    /// <summary>"age" where the cohorts are named like age bands, and otherwise "cohort".</summary>
    public static string CohortNoun(IEnumerable<string> cohorts) =>
        cohorts.Where(cohort => cohort != RunReport.All).ToList() is { Count: > 0 } named && named.TrueForAll(AgeBand.IsMatch)
            ? "age"
            : "cohort";

    public static string CohortNoun(this RunReport report) => CohortNoun(report.Series.SelectMany(series => series.Cohorts));

    /// <summary>How the options of the command line made a run differ from the routine one.</summary>
    public static string Experiment(Provenance run) => OverrideWords.Of(run.Overrides);

    /// <summary>A forecaster in an ensemble, or the ensemble itself.</summary>
    public static string Member(string name) => name switch
    {
        RunReport.AverageName => "Compartment model",
        EnsembleReport.PooledName => "Pooled regression",
        _ => Capital(name),
    };

    public static string Variant(string name) => name == RunReport.AverageName ? "Model average" : name;

    /// <summary>The opening of a note on a sheet that shows only the best variant; empty where there is no other.</summary>
    public static string BestNote(this RunReport report) =>
        report.Variants.Count > 1 ? $"This sheet shows {report.Best.Name}, the best-supported variant. " : "";
}
