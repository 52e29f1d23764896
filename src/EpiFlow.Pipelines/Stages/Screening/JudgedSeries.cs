using EpiFlow.Ingest.Tables;

namespace EpiFlow.Pipelines.Stages.Screening;

/// <summary>One group of a table, or the total of its groups, as a series whose counts can be judged and then blanked.</summary>
internal sealed class JudgedSeries
{
    private const int WeekDays = 7;

    /// <summary>Rates do not say how many people they stand for, so their largest is taken to be as exact as this count.</summary>
    private const double NominalPeak = 1000;

    private readonly double?[] _counts;
    private readonly TrendPredictor _byPeriod;
    private readonly TrendPredictor? _byWeekday;

    /// <param name="group">Null for the total.</param>
    public JudgedSeries(CountTable table, int? group)
    {
        double?[] values = [.. table.Periods.Select(period => group is { } index ? period.Values[index] : period.Sum)];
        Group = group;
        IsWhole = values.All(value => value is null || double.IsInteger(value.Value));
        Unit = !IsWhole && values.Max() is > 0 and var peak ? peak / NominalPeak : 1;
        _counts = [.. values.Select(value => value / Unit)];
        _byPeriod = new TrendPredictor(_counts, stride: 1);
        _byWeekday = table.PeriodDays == 1 ? new TrendPredictor(_counts, WeekDays) : null;
    }

    public int? Group { get; }

    /// <summary>Whether every value is a whole number.</summary>
    public bool IsWhole { get; }

    /// <summary>What one count of this series is in the table's own units.</summary>
    public double Unit { get; }

    public double? this[int period] => _counts[period];

    public void Blank(int period) => _counts[period] = null;

    public Deviation? Assess(int period, double completeness = 1) =>
        _counts[period] is { } count ? Assess(period, count, completeness) : null;

    /// <summary>
    /// Daily counts often follow the week, so a day is judged by the same day of earlier weeks, unless the days just before it
    /// predict it closely.
    /// </summary>
    public Deviation? Assess(int period, double count, double completeness)
    {
        var near = _byPeriod.Assess(period, count, completeness);
        var isInLine = near is { } found && !found.Differs(Deviation.SurprisingFactor) && found.Sd < Math.Log(Deviation.SurprisingFactor);
        return isInLine ? near : _byWeekday?.Assess(period, count, completeness) ?? near;
    }

    /// <summary>
    /// Whether the next count is nearer to this one than to what was expected of it, as when a series moves to a new level.
    /// </summary>
    public bool IsContinued(int period, Deviation deviation)
    {
        if (_counts.ElementAtOrDefault(period + 1) is not { } next)
        {
            return false;
        }

        var fromExpected = deviation with { Count = next };
        return Math.Abs(fromExpected.LogRatio - deviation.LogRatio) < Math.Abs(fromExpected.LogRatio);
    }
}
