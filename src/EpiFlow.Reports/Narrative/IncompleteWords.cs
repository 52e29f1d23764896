using EpiFlow.Forecasts.Distributions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>Words for periods whose reports are still arriving, which must never pass for final counts.</summary>
internal static class IncompleteWords
{
    /// <summary>Which periods are incomplete, and by how much; nothing if all are complete.</summary>
    public static IEnumerable<string> Of(SeriesReport series)
    {
        var dates = series.Dates.Where(date => !series.IsComplete(date)).ToList();
        if (dates is not [.., var newest])
        {
            yield break;
        }

        var which = dates.Count == 1 ? $"The newest {series.Period()} is" : $"The newest {Words.Count(dates.Count, series.Period())} are";
        if (series.Share(newest) is not { } share)
        {
            yield return $"{which} incomplete, by an unknown amount, and left out of the fit.";
            yield break;
        }

        var scaled = series.Observed(RunReport.All, newest) is { } count && series.About(count / share) != series.About(count)
            ? $", so its {series.Exactly(count)} should rise to about {series.About(count / share)}"
            : "";
        yield return $"{which} incomplete. The figure {series.When(newest)} is about {Words.Number(share, "0%")} complete{scaled}. "
            + "The model allows for that, and forecasts are of final counts.";
    }

    /// <summary>A period's total set against a forecast of it; null where there is no total.</summary>
    public static string? Outcome(SeriesReport series, DateOnly end, Interval forecast)
    {
        if (series.Observed(RunReport.All, end) is not { } observed)
        {
            return null;
        }

        var count = series.Exactly(observed);
        return (series.IsComplete(end), series.Eventual(end)) switch
        {
            (true, _) => $"{count}, {forecast.Place(observed)} the range",
            (_, { } eventual) => $"{count} so far, heading for {series.Roughly(eventual)}, {forecast.Place(eventual)} the range",
            _ => $"{count} so far, too incomplete to compare",
        };
    }
}
