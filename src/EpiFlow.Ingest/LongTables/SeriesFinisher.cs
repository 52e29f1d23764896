using EpiFlow.Ingest.Counts;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Tables;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>Turns a series as the file gives it into counts per period, each dated by its last day, and checks them.</summary>
internal sealed class SeriesFinisher
{
    private readonly string _position;
    private readonly SourceKind _kind;
    private readonly ReadOptions _options;
    private readonly int _daysToEnd;
    private readonly bool _isSummedToWeeks;

    /// <param name="log">Takes what holds for the whole file.</param>
    public SeriesFinisher(LongColumns columns, LongPeriods periods, CountTable shape, SourceKind kind, ReadOptions options, ReadLog log)
    {
        _position = columns.Sheet.Position;
        _kind = kind;
        _options = options;
        var rules = new SeriesChecks(_position, kind, options, log);
        var last = DateOnly.FromDayNumber(Math.Max(periods.Days.Max(), 0));
        var mark = new PeriodTables(columns.Header, periods.Time, kind, options, log).Mark(shape.PeriodDays, last, shape.Dated);
        _daysToEnd = periods.Time.HasDates && mark == DateMark.Start ? shape.PeriodDays - 1 : 0;
        _isSummedToWeeks = rules.IsSummedToWeeks(shape.PeriodDays);
        PeriodDays = _isSummedToWeeks ? SeriesChecks.Week : shape.PeriodDays;
        var labels = columns.Constant.Select(field => field.Keys[0]).Concat(columns.Filters.Select(filter => Labels.Key(filter.Value)));
        IsCumulative = options.Cumulative ?? labels.Append(columns.Counts.Fields[0].Key).Any(Vocabulary.Cumulative.IsMatch);
        new CountChecks(_position, log).WarnOfAgesLeftOut(shape);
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

        var warnings = description.Warnings.ToList();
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

        return falls > groups + (counts.Values.Length / 10);
    }
}
