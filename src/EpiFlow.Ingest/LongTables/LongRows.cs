using System.Runtime.InteropServices;
using EpiFlow.Ingest.Choosing;
using EpiFlow.Ingest.Layouts;
using EpiFlow.Ingest.Values;

namespace EpiFlow.Ingest.LongTables;

/// <summary>One count of a long table. Its period and its label are numbers in the table's key columns.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal struct LongRow
{
    /// <summary>NaN where the cell is not a plain number, and <see cref="Text"/> then says what it is.</summary>
    public double Value;

    public int Text;
    public int Time;

    /// <summary>The number of the row's labels, times the number of columns of counts, plus this count's column among them.</summary>
    public int Label;

    public int Line;

    /// <summary>The next count of the same vintage and place; 0 after the last.</summary>
    public int Next;
}

/// <summary>The numbers of a vintage and a place in their key columns.</summary>
internal readonly record struct SeriesKey(int Vintage, int Place);

/// <summary>The rows of a long table that pass its filters, read in one pass into 28 bytes a count and linked by series.</summary>
internal sealed class LongRows
{
    /// <summary>Counts are stored in blocks of 2^16, so that growing never copies them.</summary>
    private const int BlockBits = 16;
    private const int BlockMask = (1 << BlockBits) - 1;

    private readonly List<LongRow[]> _blocks = [];
    private readonly Dictionary<SeriesKey, Chain> _series = [];
    private readonly LongColumns _columns;
    private readonly KeyColumn _constant;
    private readonly int _timeColumn;
    private readonly int _maxCounts;
    private int _count;
    private SeriesKey _key;
    private Chain? _chain;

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

    public IEnumerable<SeriesKey> Series => _series.Keys;

    /// <summary>Keeps the current row's counts, if it passes the filters.</summary>
    public void Read(IRecords row)
    {
        if (!Filter.Keeps(row) || (row.Bytes(Values[0].Column).IsEmpty && IsNote(row)))
        {
            return;
        }

        if (_columns.Constant.Count > 0 && _constant.NumberOf(row) > 0)
        {
            RefuseMixedSeries();
        }

        var key = new SeriesKey(Vintages.NumberOf(row), Places.NumberOf(row));
        if (_chain is null || key != _key)
        {
            _key = key;
            _chain = CollectionsMarshal.GetValueRefOrAddDefault(_series, key, out _) ??= new Chain(_count);
        }

        Add(row, _chain);
    }

    /// <summary>Appends a series' counts to a list, in the file's order.</summary>
    public void CopyTo(SeriesKey series, List<LongRow> rows)
    {
        var index = _series[series].First;
        do
        {
            rows.Add(At(index));
            index = At(index).Next;
        }
        while (index > 0);
    }

    /// <summary>A blank line or a footnote: it has nothing but its first cell, which is not a period.</summary>
    private bool IsNote(IRecords row)
    {
        if (!row.Bytes(_timeColumn).IsEmpty && !row.Bytes(1).IsEmpty)
        {
            return false;
        }

        return row.Cells() is [var only] && (_timeColumn > 0 || !_columns.Time.IsPeriod(only));
    }

    private ref LongRow At(int index) => ref _blocks[index >> BlockBits][index & BlockMask];

    private KeyColumn Keys(params Field?[] fields) =>
        new(_columns.Sheet.Position, fields.OfType<Field>().Select(field => (int)field.Heading.Column));

    private void Add(IRecords row, Chain chain)
    {
        var time = Times.NumberOf(row);
        var label = RowLabels.NumberOf(row) * Values.Length;
        foreach (var column in Values)
        {
            if (_count == _maxCounts)
            {
                throw PastLimit(row.Line);
            }

            if ((_count & BlockMask) == 0)
            {
                _blocks.Add(new LongRow[BlockMask + 1]);
            }

            ref var count = ref At(_count);
            count.Value = column.Read(row, out count.Text);
            count.Time = time;
            count.Label = label++;
            count.Line = row.Line;
            if (chain.Last != _count)
            {
                At(chain.Last).Next = _count;
            }

            chain.Last = _count++;
        }
    }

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

    private sealed class Chain(int first)
    {
        public int First { get; } = first;

        public int Last { get; set; } = first;
    }
}
