using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EpiFlow.Ingest.LongTables;

/// <summary>One count of a long table. Its period and its label are numbers in the table's key columns.</summary>
/// <param name="Value">The number, or a NaN that stands for a text: see <see cref="ValueColumn.Read"/>.</param>
/// <param name="Time">The number of its period.</param>
/// <param name="Label">The number of the row's labels, times the number of columns of counts, plus this count's column among them.</param>
/// <param name="Line">Its line in the file.</param>
internal readonly record struct LongRow(double Value, int Time, int Label, int Line);

/// <summary>The numbers of a vintage and a place in their key columns.</summary>
internal readonly record struct SeriesKey(int Vintage, int Place);

/// <summary>
/// Holds a long table's counts by series, with run-length encoding: consecutive lines that give one series' consecutive periods share
/// one record of their keys. A table sorted by series takes 8 bytes a count, and one in any other order 32.
/// </summary>
internal sealed class CountStore
{
    private readonly BlockList<double> _values = new();
    private readonly BlockList<Run> _runs = new();
    private readonly Dictionary<SeriesKey, Chain> _series = [];

    /// <summary>The series of the newest run, and the keys that a count must have to continue that run.</summary>
    private SeriesKey _key;
    private int _nextTime = -1;
    private int _nextLine;
    private int _label;

    public int Count => _values.Count;

    /// <summary>In the order of their first rows.</summary>
    public IEnumerable<SeriesKey> Series => _series.Keys;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(SeriesKey series, in LongRow row)
    {
        if (row.Time != _nextTime || row.Line != _nextLine || row.Label != _label || series.Place != _key.Place
            || series.Vintage != _key.Vintage)
        {
            StartRun(series, row);
        }

        _nextTime = row.Time + 1;
        _nextLine = row.Line + 1;
        _values.Add(row.Value);
    }

    /// <summary>Appends a series' counts to a list, in the file's order.</summary>
    public void CopyTo(SeriesKey series, List<LongRow> rows)
    {
        for (var index = _series[series].First; index >= 0; index = _runs[index].Next)
        {
            var run = _runs[index];
            var length = (index + 1 < _runs.Count ? _runs[index + 1].Start : _values.Count) - run.Start;
            CollectionsMarshal.SetCount(rows, rows.Count + length);
            var added = CollectionsMarshal.AsSpan(rows)[^length..];
            for (var step = 0; step < added.Length; step++)
            {
                added[step] = new LongRow(_values[run.Start + step], run.Time + step, run.Label, run.Line + step);
            }
        }
    }

    private void StartRun(SeriesKey series, in LongRow row)
    {
        ref var chain = ref CollectionsMarshal.GetValueRefOrAddDefault(_series, series, out var exists);
        if (exists)
        {
            _runs[chain.Last].Next = _runs.Count;
        }

        chain = new Chain(exists ? chain.First : _runs.Count, _runs.Count);
        _runs.Add(new Run(_values.Count, row.Time, row.Label, row.Line, Next: -1));
        _key = series;
        _label = row.Label;
    }

    /// <summary>The first and last runs of a series.</summary>
    private readonly record struct Chain(int First, int Last);

    /// <summary>The index of a run's first value, that value's keys, and the series' next run or -1.</summary>
    private record struct Run(int Start, int Time, int Label, int Line, int Next);

    /// <summary>A list that grows by whole blocks, and so never copies or over-allocates.</summary>
    private sealed class BlockList<T>
        where T : struct
    {
        private const int BlockBits = 15;
        private const int BlockMask = (1 << BlockBits) - 1;

        private readonly List<T[]> _blocks = [];
        private T[] _newest = [];

        public int Count { get; private set; }

        public ref T this[int index] => ref _blocks[index >> BlockBits][index & BlockMask];

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T item)
        {
            if ((Count & BlockMask) == 0)
            {
                _newest = GC.AllocateUninitializedArray<T>(BlockMask + 1);
                _blocks.Add(_newest);
            }

            _newest[Count++ & BlockMask] = item;
        }
    }
}
