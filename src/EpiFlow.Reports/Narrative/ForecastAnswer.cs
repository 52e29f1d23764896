using EpiFlow.Forecasts.Distributions;
using EpiFlow.Forecasts.Results;
using EpiFlow.Reports.Pages;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>What is expected in the coming periods, beside what happened where that is already known.</summary>
internal static class ForecastAnswer
{
    public static IEnumerable<Paragraph> Of(RunReport report) =>
    [
        .. Of(report.Series[0], report.HeadlineOf(report.Series[0]), maxLines: 6),
        .. EnsembleWords.Of(report).Select(text => new Paragraph(text)),
        .. report.Series.Skip(1).SelectMany(series => Of(series, report.HeadlineOf(series), maxLines: 2)),
    ];

    private static IEnumerable<Paragraph> Of(SeriesReport series, IReadOnlyList<SeriesEstimate> forecast, int maxLines)
    {
        if (forecast.Count == 0)
        {
            yield return new($"{series.Heading()}: none of its periods ends within the forecast.", Emphasis.Lead);
            yield break;
        }

        yield return new($"{series.Heading()}: {Course(series, forecast)}.", Emphasis.Lead);
        var shown = Spaced(forecast, maxLines);
        foreach (var point in shown)
        {
            var date = series.IsOnADay() ? Words.Day(point.PeriodEnd) : $"{series.DateHeading()} {Words.Day(point.PeriodEnd)}";
            yield return new($"{date}: {Expected(series, point.Value)}.{Outcome(series, point)}");
        }

        if (shown.Count < forecast.Count)
        {
            var total = series.IsAdditive() ? $"About {series.About(forecast.Sum(point => point.Value.Mean))} are expected in all. " : "";
            yield return new($"{total}The Forecast sheet gives all {Words.Count(forecast.Count, series.Period())}.");
        }
    }

    private static string Course(SeriesReport series, IReadOnlyList<SeriesEstimate> forecast)
    {
        var end = forecast[^1];
        var ending = $"{series.Roughly(end.Value.Median)} {series.When(end.PeriodEnd)}";
        if (series.LatestEnd(series.FittedDates.LastOrDefault()) is not { } lastDate || series.Eventual(lastDate) is not { } last)
        {
            return $"expected to be {ending}";
        }

        var start = series.IsComplete(lastDate)
            ? $"{series.Exactly(last)} {series.When(lastDate)}"
            : $"about {series.About(last)} {series.When(lastDate)} (allowing for late reports)";
        var peak = forecast.MaxBy(point => point.Value.Median)!;
        if (series.DirectionOf(last, peak.Value) == Direction.Rising && peak.Value.Q25 > end.Value.Q75)
        {
            return $"expected to rise from {start} to a peak of about {series.About(peak.Value.Median)} {series.When(peak.PeriodEnd)}, "
                + "and then fall";
        }

        return series.DirectionOf(last, end.Value) switch
        {
            Direction.Rising => $"expected to rise from {start} to {ending}",
            Direction.Falling => $"expected to fall from {start} to {ending}",
            _ when series.IsAboutZero(last) && series.IsAboutZero(peak.Value.Median) =>
                $"none {series.When(lastDate)}, and expected to stay at or near zero",
            _ => $"no clear change is expected, from {start} to {ending}",
        };
    }

    private static string Expected(SeriesReport series, Estimate value) =>
        !series.IsAboutZero(value.Median) ? $"about {series.About(value.Median)} ({series.Range(value.Central)})"
        : series.IsAboutZero(value.Q95) ? "none expected"
        : $"most likely none (up to {series.About(value.Q95)})";

    private static string Outcome(SeriesReport series, SeriesEstimate point) =>
        IncompleteWords.Outcome(series, point.PeriodEnd, point.Value.Central) is { } outcome ? $" Since reported: {outcome}." : "";

    /// <summary>All the periods if they are few; otherwise the first, the last and some evenly between.</summary>
    private static List<SeriesEstimate> Spaced(IReadOnlyList<SeriesEstimate> forecast, int max)
    {
        var count = forecast.Count <= max ? forecast.Count : Math.Min(max, 4);
        return [.. Enumerable.Range(0, count).Select(k => forecast[k * (forecast.Count - 1) / Math.Max(1, count - 1)])];
    }
}
