using EpiFlow.Ingest;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Pipelines.Stages.Observing;

/// <summary>Takes one source's totals, such as deaths in care homes, off one row of a series that has the same periods.</summary>
/// <param name="place">The file of the <paramref name="amounts"/>.</param>
internal sealed class Deduction(CountTable amounts, string place, Window window, Remarks remarks)
{
    /// <summary>A count becomes missing where the amount is unknown or too large, but in the window too large is an error.</summary>
    public CountTable From(CountTable counts, int row, string series)
    {
        var label = counts.Groups[row].Name;
        List<PeriodCounts> periods = [];
        List<DateOnly> lost = [];
        foreach (var period in counts.Periods)
        {
            var count = period.Values[row];
            var amount = AmountFor(period.End);
            var matters = period.End >= window.Start && period.End <= window.End;
            if (count < amount && matters)
            {
                throw new InputException(place, $"subtracting its {Figures.Text(amount.Value)} from the {Figures.Text(count.Value)} of "
                    + $"{label} on {counts.Text(period.End)} leaves a negative count. "
                    + "Check that both files cover the same place and basis.");
            }

            if (count < amount || (count is not null && amount is null && matters))
            {
                lost.Add(period.End);
            }

            double?[] values = [.. period.Values];
            values[row] = count < amount ? null : count - amount;
            periods.Add(new(period.End, values));
        }

        if (lost.Count > 0)
        {
            remarks.Warnings.Add($"{place}: its count is missing or too large in {Figures.Count(lost.Count, "period")}, first on "
                + $"{counts.Text(lost[0])}, so {label} of '{series}' is missing there.");
        }

        return counts with { Periods = periods };
    }

    /// <summary>A source that opens with nothing had nothing before; beyond that, what it does not cover is unknown.</summary>
    private double? AmountFor(DateOnly end) =>
        amounts.Ending(end) is { } period ? CountTable.Sum(period.Values)
        : end < amounts.Periods[0].End && CountTable.Sum(amounts.Periods[0].Values) == 0 ? 0
        : null;
}
