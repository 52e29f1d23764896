using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Tables;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Turns a series as the file gives it into counts per period, each dated by its last day, and checks them.</summary>
internal sealed class SeriesFinisher
{
    private readonly string _position;
    private readonly SourceKind _kind;
    private readonly ReadOptions _options;
    private readonly int _daysToEnd;
    private readonly bool _isSummedToWeeks;

    /// <param name="warnings">Takes the warnings that hold for the whole file.</param>
    public SeriesFinisher(
        LongColumns columns, LongPeriods periods, CountTable shape, SourceKind kind, ReadOptions options, ICollection<string> warnings)
    {
        _position = columns.Sheet.Position;
        _kind = kind;
        _options = options;
        var rules = new SeriesChecks(_position, kind, options, new ReadLog(warnings));
        var mark = options.DatesMark ?? periods.Time.Mark(columns.Header.Title);
        _daysToEnd = periods.Time.HasDates && mark == DateMark.Start ? shape.PeriodDays - 1 : 0;
        _isSummedToWeeks = rules.IsSummedToWeeks(shape.PeriodDays);
        PeriodDays = _isSummedToWeeks ? SeriesChecks.Week : shape.PeriodDays;
        IsCumulative = options.Cumulative ?? Vocabulary.Cumulative.IsMatch(columns.Counts.Fields[0].Key);
        if (shape.Dated && periods.Days.Max() is not LongPeriods.None and var last)
        {
            rules.WarnOfDoubtfulPeriods(shape.PeriodDays, mark, DateOnly.FromDayNumber(last));
        }

        new CountChecks(_position, new ReadLog(warnings)).WarnOfAgesLeftOut(shape);
    }

    public int PeriodDays { get; }

    public bool IsCumulative { get; }

    /// <exception cref="InputException">The counts contradict the file's totals, or cover no whole period.</exception>
    public RegionCounts Finish(PackedCounts counts, TidyTable description)
    {
        counts = counts with { First = counts.First.AddDays(_daysToEnd), Totals = _options.IgnoreTotals ? null : counts.Totals };

        // Unpacking every vintage of every region is slow, and nearly all series need neither a change nor a warning.
        if (!IsCumulative && !_isSummedToWeeks && counts.Totals is null && (_options.Cumulative is false || Falls(counts)))
        {
            return new RegionCounts(description, counts);
        }

        var warnings = new List<string>();
        var table = counts.Unpack();
        new CountChecks(_position, new ReadLog(warnings)).CheckTotals(table);
        table = new SeriesChecks(_position, _kind, _options, new ReadLog(warnings)).PerPeriod(table, IsCumulative);
        return new RegionCounts(description with { Warnings = warnings }, PackedCounts.Of(table));
    }

    /// <summary>Whether the counts fall too often to be taken for running totals.</summary>
    private static bool Falls(PackedCounts counts)
    {
        var groups = counts.Shape.Groups.Count;
        var falls = 0;
        for (var index = groups; index < counts.Values.Length; index++)
        {
            falls += counts.Values[index] < counts.Values[index - groups] ? 1 : 0;
        }

        return 4 * falls > counts.Values.Length;
    }
}
