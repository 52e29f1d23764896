using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>The rows of a long table that pass its filters, gathered in one pass with every label encoded as a number.</summary>
internal sealed class LongRows
{
    private readonly LongColumns _columns;
    private readonly KeyColumn _constant;
    private readonly int _timeColumn;
    private readonly int _maxCounts;

    public LongRows(LongColumns columns, SeriesRequest request)
    {
        var options = request.Options;
        _maxCounts = request.MaxCounts;
        _columns = columns;
        _timeColumn = columns.TimeFields[0].Heading.Column;
        _constant = Keys([.. columns.Constant]);
        Vintages = Keys(columns.Issued);
        Places = options.Region is null ? Keys(columns.Place, columns.PlaceName) : Keys();
        Times = Keys([.. columns.TimeFields]);
        RowLabels = Keys([columns.Group, columns.LastAge, .. columns.Summed]);
        Field?[] counted = [.. columns.Counts.Fields, columns.Counts.Total, columns.Counts.Unknown];
        Values = [.. counted.OfType<Field>().Select(field => new ValueColumn(columns.Sheet.Position, field.Heading.Column, options))];
        Filter = new RowFilter(columns.Sheet, columns.Filters);
        Filter.RequireRegion(columns.RegionLabels, options.Region);
        if (options.Cause is { } cause && columns.Header.Fields.FirstOrDefault(IsCause) is { } causes)
        {
            Filter.Require([causes], cause, cells => CauseFilter.Mentions(Labels.Key(cells[0].Text), cause));
        }

        static bool IsCause(Field field) => field.Key.StartsWith("cause", StringComparison.Ordinal);
    }

    public KeyColumn Vintages { get; }

    /// <summary>A place's code, and its name where there is one.</summary>
    public KeyColumn Places { get; }

    public KeyColumn Times { get; }

    /// <summary>A row's age or cohort, and then its values in the columns that are summed over.</summary>
    public KeyColumn RowLabels { get; }

    public ValueColumn[] Values { get; }

    public RowFilter Filter { get; }

    public CountStore Counts { get; } = new();

    /// <summary>Keeps the current row's counts, if it passes the filters.</summary>
    public void Read(RecordCursor row)
    {
        if (!Filter.Keeps(row) || (row.Bytes(1).IsEmpty && IsNote(row)))
        {
            return;
        }

        if (_constant.NumberOf(row) > 0)
        {
            RefuseMixedSeries();
        }

        var series = new SeriesKey(Vintages.NumberOf(row), Places.NumberOf(row));
        var time = Times.NumberOf(row);
        var label = RowLabels.NumberOf(row) * Values.Length;
        foreach (var column in Values)
        {
            Counts.Add(series, new LongRow(column.Read(row), time, label++, row.Line));
        }

        if (Counts.Count > _maxCounts)
        {
            throw PastLimit(row.Line);
        }
    }

    /// <summary>A blank line or a footnote: it has nothing but its first cell, which is not a period.</summary>
    private bool IsNote(RecordCursor row) => row.Cells() is [var only] && (_timeColumn > 0 || !_columns.Time.IsPeriod(only));

    private KeyColumn Keys(params Field?[] fields) =>
        new(_columns.Sheet.Position, fields.OfType<Field>().Select(field => (int)field.Heading.Column));

    private InputException PastLimit(int line) => new(
        $"{_columns.Sheet.Position}, line {line}",
        $"the table has more than the limit of {_maxCounts} counts. Keep only the part needed, with 'filters' (--filter).")
    {
        IsPastLimit = true,
    };

    /// <summary>Two series may share no period, so that no repeated row would show that they are mixed.</summary>
    private void RefuseMixedSeries()
    {
        foreach (var (field, first, other) in _columns.Constant.Zip(_constant.Values[0], _constant.Values[^1]))
        {
            if (!Labels.Same(first.Text, other.Text))
            {
                var remedy = PlaceHeadings.IsPlace(field)
                    ? $"Choose one with {ReadOptions.Name("region")}, or read them all with 'columns.place' (--column place=HEADING)"
                    : $"Choose one with 'filters' (--filter \"{field.Heading.Text}={first.Text}\")";
                throw _columns.Sheet.Error(other, $"{field.Heading.Quoted} has both {first.Quoted} and {other.Quoted}. {remedy}.");
            }
        }
    }
}
