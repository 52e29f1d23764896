namespace EpiFlow.Forecasts.Panels;

/// <summary>
/// How much of a daily series is reported on each day of the week: the ratio of that weekday's counts to the centred weekly mean, over
/// recent weeks. Longer periods have no pattern.
/// </summary>
internal sealed class WeekdayPattern
{
    private const int Week = 7;
    private const int WeeksRemembered = 8;

    /// <summary>The counts that are added to both sides of a ratio, which draws a sparse series' factors toward 1.</summary>
    private const double PriorCounts = 10;

    /// <summary>A day with a smaller factor, such as a Sunday without reports, says nothing of the epidemic.</summary>
    private const double MinFactor = 0.15;

    private readonly double[] _factors = [];

    public WeekdayPattern(double[] counts, int periodDays)
    {
        if (periodDays == 1 && counts.Length >= 2 * Week)
        {
            double[] means = [.. Enumerable.Range(0, counts.Length).Select(day => CentredMean(counts, day))];
            _factors = [.. Enumerable.Range(0, counts.Length + Week).Select(day => Ratio(counts, means, day))];
        }
    }

    /// <summary>For any day from the first. After the history, the last pattern repeats.</summary>
    public double Factor(int day) => _factors.Length == 0 ? 1
        : day < _factors.Length ? _factors[day]
        : _factors[^(Week - ((day - _factors.Length) % Week))];

    public double[] Remove(double[] counts) =>
        [.. counts.Select((count, day) => Factor(day) < MinFactor ? double.NaN : count / Factor(day))];

    private static double CentredMean(double[] counts, int day)
    {
        var first = Math.Clamp(day - (Week / 2), 0, counts.Length - Week);
        return counts[first..(first + Week)].Where(count => count >= 0).DefaultIfEmpty().Average();
    }

    private static double Ratio(double[] counts, double[] means, int day)
    {
        var first = Math.Max(day - (Week * WeeksRemembered), day % Week);
        var reported = PriorCounts;
        var expected = PriorCounts;
        for (var t = first; t < Math.Min(first + (Week * WeeksRemembered), counts.Length); t += Week)
        {
            if (counts[t] >= 0)
            {
                reported += counts[t];
                expected += means[t];
            }
        }

        return reported / expected;
    }
}
