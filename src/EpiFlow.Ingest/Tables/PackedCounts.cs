namespace EpiFlow.Ingest.Tables;

/// <summary>A <see cref="CountTable"/> in eight bytes a count, so that every vintage of every region can stay in memory.</summary>
/// <param name="Shape">The groups and the length of period, with no periods.</param>
/// <param name="First">The last day of the first period.</param>
/// <param name="Values">The counts by period and then by group; NaN where missing.</param>
/// <param name="Totals">The file's own total in each period, NaN where missing; null if it gives none.</param>
internal sealed record PackedCounts(CountTable Shape, DateOnly First, double[] Values, double[]? Totals)
{
    public int Length => Values.Length / Shape.Groups.Count;

    /// <summary>The last day of the last period that has a count; null if none has.</summary>
    public DateOnly? LastCounted => LastWith(value => !double.IsNaN(value));

    /// <summary>The same, for a count above zero.</summary>
    public DateOnly? LastPositive => LastWith(value => value > 0);

    public DateOnly Last => End(Length - 1);

    public static PackedCounts Of(CountTable table)
    {
        double[] values = [.. table.Periods.SelectMany(period => period.Values, (_, value) => value ?? double.NaN)];
        var hasTotals = table.Periods.Any(period => period.Total is not null);
        double[]? totals = hasTotals ? [.. table.Periods.Select(period => period.Total ?? double.NaN)] : null;
        return new PackedCounts(table with { Periods = [] }, table.Periods[0].End, values, totals);
    }

    public CountTable Unpack() => Unpack(Last);

    /// <summary>The periods that end by a date, with missing counts in any that lie beyond the table's own.</summary>
    public CountTable Unpack(DateOnly last)
    {
        var length = last < First ? 0 : Index(last) + 1;
        return Shape with { Periods = [.. Enumerable.Range(0, length).Select(Period)] };
    }

    /// <summary>All groups together in the periods up to a date, newest first.</summary>
    public double?[] NewestSums(DateOnly last, int count)
    {
        var length = last < First ? 0 : Index(last) + 1;
        return [.. Enumerable.Range(1, Math.Min(count, length)).Select(back => Period(length - back).Sum)];
    }

    private static double? Known(double value) => double.IsNaN(value) ? null : value;

    private DateOnly? LastWith(Predicate<double> test) =>
        Array.FindLastIndex(Values, test) is >= 0 and var index ? End(index / Shape.Groups.Count) : null;

    private int Index(DateOnly date) => Shape.PeriodDays == 0 ? 0 : (date.DayNumber - First.DayNumber) / Shape.PeriodDays;

    private DateOnly End(int period) => First.AddDays(period * Shape.PeriodDays);

    private PeriodCounts Period(int period)
    {
        var values = new double?[Shape.Groups.Count];
        if (period >= Length)
        {
            return new PeriodCounts(End(period), values);
        }

        for (var group = 0; group < values.Length; group++)
        {
            values[group] = Known(Values[(period * values.Length) + group]);
        }

        return new PeriodCounts(End(period), values, Totals is null ? null : Known(Totals[period]));
    }
}
