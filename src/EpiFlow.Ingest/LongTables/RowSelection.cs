using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Sheets;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Loads only the rows of a long table that <c>filters</c> and <c>region</c> could keep, under its title and headings and with their
/// own line numbers. A region is looked for, whole or in parts, in every column of labels, so that no row of it is lost.
/// </summary>
internal sealed class RowSelection
{
    /// <summary>The general reader takes about a second for this many.</summary>
    private const int MaxRows = 40_000;

    private readonly LongColumns _columns;
    private readonly RowFilter _filter;

    public RowSelection(LongColumns columns, ReadOptions options)
    {
        _columns = columns;
        _filter = new RowFilter(columns.Sheet, columns.Filters);
        var labels = columns.Header.Fields.Except(columns.Time.All).Except(columns.Counts.Fields).Where(IsLabel).ToList();
        if (options.Region is { } region && labels.Count > 0)
        {
            var names = region.Split(',', '/').Append(region).Select(PlaceNames.Key).ToHashSet();
            _filter.Require(labels, region, cells => cells.Any(cell => names.Contains(PlaceNames.Key(cell.Text))));
        }

        bool IsLabel(Field field) => field != columns.Group && !field.Mostly(cell => TimeRole.None.Fits(cell))
            && (!field.IsNumeric || Vocabulary.IsDimension(field) || Vocabulary.PlaceCode.IsMatch(field.Key));
    }

    public bool IsEmpty { get; private set; }

    /// <summary>A warning if the file ends, among the rows kept or in its last period, before they reach that period.</summary>
    public string? Truncation { get; private set; }

    public InputException NothingKept() => _filter.NothingKept();

    /// <summary>Null as soon as too many rows have been kept.</summary>
    public Sheet? TryRead(RecordFile file, CancellationToken cancellation)
    {
        var header = _columns.Header.Fields[0].Heading.Row;
        var rows = file.Sample.Rows.TakeWhile(row => row[0].Row <= header).ToList();
        var above = rows.Count;
        var padded = new Dictionary<int, int>();
        var times = new KeyColumn(file.Sample.Position, _columns.TimeFields.Select(field => (int)field.Heading.Column));
        var lastPeriod = -1;
        var isReached = false;
        var isUnbroken = false;
        var lastLine = 0;
        using var row = file.Below(header);
        while (row.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            var time = times.NumberOf(row);
            if (time > lastPeriod && _columns.Time.IsPeriod(times.Values[time][^1]))
            {
                lastPeriod = time;
                isReached = false;
                isUnbroken = true;
            }

            isUnbroken &= time == lastPeriod;
            lastLine = row.Line;
            if (!_filter.Keeps(row))
            {
                continue;
            }

            if (rows.Count == MaxRows)
            {
                return null;
            }

            isReached |= time == lastPeriod;
            rows.Add(row.Cells());
            padded[row.Line] = Math.Max(row.FieldCount, rows[^1].Length);
        }

        IsEmpty = rows.Count == above;
        if (lastPeriod >= 0 && !isReached && (isUnbroken || rows[^1][0].Row == lastLine))
        {
            Truncation = $"{file.Sample.Position}, line {lastLine}: the file ends here, and the counts that were read have no row for "
                + $"{times.Values[lastPeriod][^1].Quoted}, as others do. If it was cut short, complete it or download it again.";
        }

        return file.Sample with { Rows = rows, PaddedLines = padded, UnfinishedLine = null };
    }
}
