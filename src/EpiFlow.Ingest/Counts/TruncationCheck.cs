using EpiFlow.Ingest.Choosing;

namespace EpiFlow.Ingest.Counts;

/// <summary>Notices text that was cut off between two lines, where a table has other series to show what is lacking.</summary>
internal static class TruncationCheck
{
    /// <summary>
    /// A warning if the file ends before these counts reach the period that the table's others do. Rows may be sorted by series,
    /// and then end among these counts, or by period, and then end in the period that these lack.
    /// </summary>
    public static string? Of(Candidate chosen)
    {
        var entries = chosen.Layout.Entries;
        if (chosen.Sheet.Name is not null || chosen.Layout.Time is not { } time || chosen.Entries.Count == entries.Count)
        {
            return null;
        }

        var lastLine = time.Main.Cells[entries[^1]];
        var lastPeriod = entries.DistinctBy(time.Key).Last();
        if (lastLine.Row != chosen.Sheet.Rows[^1][0].Row || chosen.Entries.Any(IsOfLastPeriod))
        {
            return null;
        }

        var couldBeCut = chosen.Entries[^1] == entries[^1] || entries.SkipWhile(entry => !IsOfLastPeriod(entry)).All(IsOfLastPeriod);
        return couldBeCut
            ? $"{chosen.Sheet.Position}, line {lastLine.Row}: the file ends here, and the counts that were read have no row for "
                + $"{time.Main.Cells[lastPeriod].Quoted}, as others do. If it was cut short, complete it or download it again."
            : null;

        bool IsOfLastPeriod(int entry) => time.Key(entry) == time.Key(lastPeriod);
    }
}
