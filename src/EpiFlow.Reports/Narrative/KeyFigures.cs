using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>A number that is set large, between what it is and what qualifies it.</summary>
internal sealed record KeyFigure(string Label, string Value, string Detail);

/// <summary>Where things stand, what is expected, how likely a rise is, and how bad it may get.</summary>
internal static class KeyFigures
{
    public static IEnumerable<KeyFigure> Of(DecisionReport decisions)
    {
        var series = decisions.Series;
        if (decisions is { Latest: { } latest, LatestEnd: { } latestEnd })
        {
            var isComplete = series.IsComplete(latestEnd);
            string?[] details =
            [
                decisions.RateOf(latest) is { } rate ? $"{Amounts.Rate(rate)} per 100,000" : null,
                isComplete ? null : "allowing for late reports",
            ];
            var value = isComplete ? series.Exactly(latest) : series.About(latest);
            yield return new($"Latest, {Words.ShortDay(latestEnd)}", value, string.Join(", ", details.OfType<string>()));
        }

        if (decisions.Forecast is not [.., var last])
        {
            yield break;
        }

        var range = $"{series.Range(last.Value.Central)} (90%\u00A0range)";
        yield return new($"Forecast, {Words.ShortDay(last.PeriodEnd)}", series.About(last.Value.Median), range);
        if (decisions is { ChanceOfRise: { } rise, ChanceOfFall: { } fall })
        {
            yield return new("Chance of a rise", Words.Chance(rise), $"by then; of a fall, {Words.Chance(fall)}");
        }

        if (decisions.Numbers is { } numbers)
        {
            // Where most paths tie, as at zero, fewer than 1 in 20 lie above the percentile.
            var odds = numbers.ChanceEverAbove(numbers.Highest.Q95) < 0.03 ? "under 1 in 20" : "1 in 20";
            yield return new("How bad it may get", series.About(numbers.Highest.Q95), $"{odds} chance of a worse {series.Period()}");
        }
    }
}
