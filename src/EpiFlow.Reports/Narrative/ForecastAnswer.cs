using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>What is expected in the coming periods, beside what happened where that is already known.</summary>
internal static class ForecastAnswer
{
    public static IEnumerable<Paragraph> Of(RunReport report) =>
        report.Series.SelectMany((series, index) => Of(series, report.Average.Headline(series), maxLines: index == 0 ? 6 : 2));

    private static IEnumerable<Paragraph> Of(SeriesReport series, IReadOnlyList<SeriesEstimate> forecast, int maxLines)
    {
        if (forecast.Count == 0)
        {
            yield return new($"{Words.Capital(series.Label)}: none of its periods ends within the forecast.", Emphasis.Lead);
            yield break;
        }

        yield return new($"{Words.Capital(series.Label)}: {Course(series, forecast)}.", Emphasis.Lead);
        var shown = Spaced(forecast, maxLines);
        foreach (var point in shown)
        {
            var date = series.IsOnADay() ? Words.Day(point.PeriodEnd) : $"{series.DateHeading()} {Words.Day(point.PeriodEnd)}";
            yield return new(
                $"{date}: about {Words.About(point.Value.Median)} ({Words.Range(point.Value.Central)}).{Outcome(series, point)}");
        }

        if (shown.Count < forecast.Count)
        {
            var total = series.IsLevel ? "" : $"About {Words.About(forecast.Sum(point => point.Value.Mean))} are expected in all. ";
            yield return new($"{total}The Forecast sheet gives all {Words.Count(forecast.Count, series.Period())}.");
        }
    }

    /// <summary>A rise or a fall is claimed only if the last datum lies outside the last forecast's 50% interval.</summary>
    private static string Course(SeriesReport series, IReadOnlyList<SeriesEstimate> forecast)
    {
        var end = forecast[^1];
        var ending = $"about {Words.About(end.Value.Median)} {series.When(end.PeriodEnd)}";
        var lastDate = series.FittedDates.LastOrDefault();
        if (series.Eventual(lastDate) is not { } last)
        {
            return $"expected to be {ending}";
        }

        var start = series.IsComplete(lastDate)
            ? $"{Words.Number(last, "#,##0")} {series.When(lastDate)}"
            : $"about {Words.About(last)} {series.When(lastDate)} (allowing for late reports)";
        var peak = forecast.MaxBy(point => point.Value.Median)!;
        return (last < end.Value.Q25, last > end.Value.Q75) switch
        {
            _ when peak.Value.Q25 > Math.Max(last, end.Value.Q75) =>
                $"expected to rise from {start} to a peak of about {Words.About(peak.Value.Median)} {series.When(peak.PeriodEnd)}, and "
                    + "then fall",
            (true, _) => $"expected to rise from {start} to {ending}",
            (_, true) => $"expected to fall from {start} to {ending}",
            _ => $"no clear change is expected, from {start} to {ending}",
        };
    }

    private static string Outcome(SeriesReport series, SeriesEstimate point) =>
        IncompleteWords.Outcome(series, point.PeriodEnd, point.Value.Central) is { } outcome ? $" Since reported: {outcome}." : "";

    /// <summary>All the periods if they are few; otherwise the first, the last and some evenly between.</summary>
    private static List<SeriesEstimate> Spaced(IReadOnlyList<SeriesEstimate> forecast, int max)
    {
        var count = forecast.Count <= max ? forecast.Count : Math.Min(max, 4);
        return [.. Enumerable.Range(0, count).Select(k => forecast[k * (forecast.Count - 1) / Math.Max(1, count - 1)])];
    }
}
