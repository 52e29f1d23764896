using Microsoft.Data.Analysis;

namespace EpiFlow.Ingest.Tables;

/// <summary>Counts as a tidy frame and back: a row for each period and group, in that order.</summary>
internal static class CountFrames
{
    private const string AgeFrom = "age_from";
    private const string AgeTo = "age_to";
    private const string Cohort = "cohort";

    /// <summary>Puts counts into a tidy table in place of those that it has, keeping what it says about them.</summary>
    public static TidyTable With(this TidyTable table, CountTable counts, SourceKind kind) => table with
    {
        Frame = Frame(counts, kind),
        PeriodDays = counts.PeriodDays,
        Dated = counts.Dated,
        Totals = counts.Periods.Where(period => period.Total is not null).ToDictionary(period => period.End, period => period.Total!.Value),
    };

    public static CountTable Counts(this TidyTable table)
    {
        var frame = table.Frame;
        var rows = Enumerable.Range(0, (int)frame.Rows.Count).ToList();
        var byAge = frame.Columns.IndexOf(AgeFrom) >= 0;
        var byName = frame.Columns.IndexOf(Cohort) >= 0;
        var values = (PrimitiveDataFrameColumn<double>)frame.Columns[^1];
        var groups = rows.TakeWhile(row => End(row) == End(0)).Select(GroupOf).ToList();
        var periods = rows.Chunk(Math.Max(groups.Count, 1)).Select(chunk => new PeriodCounts(
            End(chunk[0]), [.. chunk.Select(row => values[row])], table.Totals.TryGetValue(End(chunk[0]), out var total) ? total : null));
        return new CountTable(groups, table.PeriodDays, [.. periods]) { Dated = table.Dated };

        DateOnly End(int row) =>
            table.PeriodDays == 0 ? CountTable.DayZero : frame[row, 0] as DateOnly? ?? CountTable.DayZero.AddDays((int)frame[row, 0]);

        Group GroupOf(int row) => byAge ? Group.Of(new((int)frame[AgeFrom][row], (int?)frame[AgeTo][row]))
            : byName ? new Group((string)frame[Cohort][row], null)
            : Group.Everyone;
    }

    private static DataFrame Frame(CountTable counts, SourceKind kind)
    {
        var columns = new List<DataFrameColumn>();
        var ends = counts.Periods.SelectMany(period => counts.Groups.Select(_ => period.End));
        var groups = counts.Periods.SelectMany(_ => counts.Groups).ToList();
        if (counts.PeriodDays > 0)
        {
            var dates = counts.PeriodDays switch { 1 => "date", 7 => "week_ending", _ => "period_end" };
            columns.Add(counts.Dated
                ? new PrimitiveDataFrameColumn<DateOnly>(dates, ends)
                : new Int32DataFrameColumn("day", ends.Select(end => end.DayNumber - CountTable.DayZero.DayNumber)));
        }

        if (counts.Ages is null)
        {
            columns.Add(new StringDataFrameColumn(Cohort, groups.Select(group => group.Name)));
        }
        else if (kind is not (SourceKind.CareHomes or SourceKind.Counts) || counts.Groups[0] != Group.Everyone)
        {
            columns.Add(new Int32DataFrameColumn(AgeFrom, groups.Select(group => group.Ages!.Value.From)));
            columns.Add(new Int32DataFrameColumn(AgeTo, groups.Select(group => group.Ages!.Value.To)));
        }

        var name = kind switch
        {
            SourceKind.Cases => "cases",
            SourceKind.Population => "population",
            SourceKind.Counts => "value",
            _ => "deaths",
        };
        columns.Add(new DoubleDataFrameColumn(name, counts.Periods.SelectMany(period => period.Values)));
        return new DataFrame(columns);
    }
}
