using System.Runtime.CompilerServices;
using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Arranges the counts of one place in one vintage by period and group. An absent row is missing, or else zero.</summary>
/// <param name="shape">The groups and the length of period.</param>
/// <param name="periods">The rows' dates.</param>
/// <param name="labels">The rows' groups.</param>
/// <param name="values">The rows' values.</param>
/// <param name="repeats">Words the error for a count that is given twice.</param>
internal sealed class SeriesPacker(CountTable shape, LongPeriods periods, LongLabels labels, LongValues values, RepeatedRows repeats)
{
    /// <summary>The counts, dated as the file dates them; null if there is none.</summary>
    /// <param name="rows">The series.</param>
    /// <param name="grid">The vintage's periods.</param>
    /// <exception cref="InputException">A row cannot be read, lies between two periods, or repeats another.</exception>
    public PackedCounts? Pack(ReadOnlySpan<LongRow> rows, PeriodGrid grid)
    {
        var first = grid.First ?? int.MaxValue;
        var last = grid.Last ?? int.MinValue;
        var terms = new Dictionary<int, int>();
        var previousLabel = -1;
        foreach (ref readonly var row in rows)
        {
            var period = PeriodOf(row, grid);
            if (period == PeriodGrid.None)
            {
                continue;
            }

            first = Math.Min(first, period);
            last = period > last && labels.GroupOf[row.Label] >= 0 && !double.IsNaN(values.Of(row)) ? period : last;
            if (row.Label != previousLabel)
            {
                terms.TryAdd(labels.TermOf[row.Label], terms.Count);
                previousLabel = row.Label;
            }
        }

        if (last < first || terms.Count == 0)
        {
            return null;
        }

        var length = last - first + 1;
        return (long)length * terms.Count <= Limits.LongRows && (long)length * shape.Groups.Count <= Limits.Counts
            ? Fill(rows, grid, first, length, terms)
            : throw new InputException(
                repeats.Sheet.Position, $"the table would have more than the limit of {Limits.Counts} counts. Check its dates.");
    }

    /// <summary>A count is the sum of its group's terms in this series, such as its sexes, and is missing if any of them is.</summary>
    private PackedCounts Fill(ReadOnlySpan<LongRow> rows, PeriodGrid grid, int first, int length, Dictionary<int, int> terms)
    {
        var absent = grid.First is null ? double.NaN : 0;
        var groups = shape.Groups.Count;
        var sums = new double[length * groups];
        var totals = new double[length];
        var seen = new bool[length * terms.Count];
        var groupOfTerm = new int[terms.Count];
        foreach (ref readonly var row in rows)
        {
            var period = PeriodOf(row, grid) - first;
            if (period < 0)
            {
                continue;
            }

            var term = terms.Count == 1 ? 0 : terms[labels.TermOf[row.Label]];
            var group = groupOfTerm[term] = labels.GroupOf[row.Label];
            if (period >= length)
            {
                continue;
            }

            if (seen[(period * terms.Count) + term])
            {
                throw Repeated(rows, row);
            }

            seen[(period * terms.Count) + term] = true;
            Add(period, group, values.Of(row));
        }

        for (var index = 0; index < seen.Length; index++)
        {
            if (!seen[index])
            {
                var group = groupOfTerm[index % terms.Count];
                Add(index / terms.Count, group, group >= 0 ? absent : double.NaN);
            }
        }

        foreach (var group in Enumerable.Range(0, groups).Except(groupOfTerm))
        {
            for (var period = 0; period < length; period++)
            {
                Add(period, group, absent);
            }
        }

        var start = DateOnly.FromDayNumber((first * shape.PeriodDays) + (grid.Anchor % shape.PeriodDays));
        return new PackedCounts(shape, start, sums, groupOfTerm.Contains(Grouping.Total) ? totals : null);

        void Add(int period, int group, double value)
        {
            if (group >= 0)
            {
                sums[(period * groups) + group] += value;
            }
            else if (group == Grouping.Total)
            {
                totals[period] += value;
            }
            else if (!double.IsNaN(value))
            {
                // People of unknown age are in the file's total but in no band.
                totals[period] -= value;
            }
        }
    }

    /// <summary>A row that adds nothing has none: a subtotal, one of an unknown period, or one with no usable date and no count.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PeriodOf(in LongRow row, PeriodGrid grid)
    {
        var period = grid.Periods[row.Time];
        if (period == PeriodGrid.None)
        {
            RefuseIfCounted(row, grid.Anchor);
        }

        return labels.GroupOf[row.Label] == Grouping.Subtotal ? PeriodGrid.None : period;
    }

    private void RefuseIfCounted(in LongRow row, int anchor)
    {
        var day = periods.Days[row.Time];
        if (day != LongPeriods.Unknown && !double.IsNaN(values.Of(row)))
        {
            throw day == LongPeriods.None ? periods.NotAPeriod(row) : Misaligned(row, anchor);
        }
    }

    private InputException Misaligned(in LongRow row, int anchor) => repeats.Sheet.Error(
        periods.CellOf(row),
        $"{periods.CellOf(row).Quoted} is not a whole number of periods of {Figures.Count(shape.PeriodDays, "day")} from "
        + $"{shape.Text(DateOnly.FromDayNumber(anchor))}, as the other dates are. Correct it, or set {ReadOptions.Name("period")}.");

    private InputException Repeated(ReadOnlySpan<LongRow> rows, LongRow row)
    {
        var first = rows.ToArray().First(other =>
            periods.Days[other.Time] == periods.Days[row.Time] && labels.TermOf[other.Label] == labels.TermOf[row.Label]);
        return repeats.Error(periods.CellOf(row), first.Line);
    }
}
