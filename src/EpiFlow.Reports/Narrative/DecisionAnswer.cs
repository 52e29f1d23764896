using EpiFlow.Forecasts.Decisions;
using EpiFlow.Reports.Results;

namespace EpiFlow.Reports.Narrative;

/// <summary>The decision numbers of one place, in sentences.</summary>
internal static class DecisionAnswer
{
    /// <summary>How bad it may get, and then the rest.</summary>
    public static IEnumerable<string> Of(DecisionReport decisions) =>
        [.. decisions.Thresholds.Select(threshold => Passing(decisions, threshold)), .. Course(decisions)];

    /// <summary>The peak, the total, and the year before.</summary>
    public static IEnumerable<string> Course(DecisionReport decisions)
    {
        if (decisions.Forecast.Count == 0)
        {
            yield break;
        }

        var series = decisions.Series;
        var span = Words.Count(decisions.Forecast.Count, series.Period());
        if (decisions.Numbers is not { } numbers)
        {
            yield return "This forecast has no sample paths, so it gives no chances or totals. Run it again with --force to get them.";
        }
        else if (numbers.Periods > 1)
        {
            yield return Peak(decisions, numbers);
            if (decisions.HasTotal)
            {
                yield return $"The total over the next {span} is expected to be {series.Roughly(numbers.Total.Median)} "
                    + $"({series.Range(numbers.Total.Central)}).";
            }
        }

        if (decisions.EarlierYears is [{ YearsBack: 1, Total: { } total } year, ..])
        {
            yield return decisions.HasTotal
                ? $"A year earlier, the same {span} had {series.Exactly(total)}."
                : $"A year earlier, the highest of the same {span} was {series.Exactly(year.Values.Max()!.Value)}.";
        }
    }

    /// <summary>"High (500 a week)", or "High (2.5 per 100,000 a week)".</summary>
    public static string Name(SeriesReport series, Threshold threshold) =>
        $"{threshold.Name} ({Words.Number(threshold.Value, "#,##0.####")}"
        + (threshold.IsRate ? " per 100,000" : series.IsPercentage ? "%" : "")
        + (series.IsAdditive() ? $" a {series.Period()})" : ")");

    /// <summary>Whether the latest value has passed it already.</summary>
    public static bool IsPassed(this DecisionReport decisions, LocalThreshold threshold) =>
        (decisions.Numbers?.Latest ?? decisions.Latest) > threshold.Level;

    private static string Passing(DecisionReport decisions, LocalThreshold threshold)
    {
        var name = Name(decisions.Series, threshold.Threshold);
        if (decisions.ChanceEverAbove(threshold) is not { } chance)
        {
            return $"{name}: no chance can be given{(threshold.Level is null ? ", as the series has no rate per 100,000 people" : "")}.";
        }

        var last = decisions.Forecast[^1].PeriodEnd;
        return decisions.IsPassed(threshold)
            ? $"{name} is passed already. The chance of being above it {decisions.Series.When(last)} is "
                + $"{Words.Chance(decisions.ChanceAbove(threshold, decisions.Forecast.Count - 1)!.Value)}."
            : $"The chance of passing {name} by {Words.Day(last)} is {Words.Chance(chance)}.";
    }

    private static string Peak(DecisionReport decisions, DecisionNumbers numbers)
    {
        var series = decisions.Series;
        if (numbers.PeakPeriod is { } peak)
        {
            return $"A peak is likeliest {series.When(decisions.Forecast[peak].PeriodEnd)} (a chance of "
                + $"{Words.Chance(numbers.ChanceHighest(peak))}), at about {series.About(numbers.Highest.Median)} "
                + $"({series.Range(numbers.Highest.Central)}).";
        }

        var last = numbers.Periods - 1;
        return numbers.ChanceHighest(last) > 0.5 && decisions.ChanceOfRise > 0.5
            ? $"It will probably still be rising {series.When(decisions.Forecast[last].PeriodEnd)}, so the forecast cannot show the peak."
            : "The forecast shows no clear peak ahead.";
    }
}
