using System.Buffers;
using EpiFlow.Ingest.Sheets;

namespace EpiFlow.Ingest.LongTables;

/// <summary>
/// Dictionary encoding of one or more columns: each distinct value gets a number, so that a date or a label is parsed once however
/// many rows have it.
/// </summary>
internal sealed class KeyColumn
{
    private readonly int[] _columns;
    private readonly Dictionary<byte[], int>.AlternateLookup<ReadOnlySpan<byte>> _numbers =
        new Dictionary<byte[], int>(new BytesComparer()).GetAlternateLookup<ReadOnlySpan<byte>>();

    private readonly List<byte[]> _keys = [];
    private readonly List<Cell[]> _values = [];
    private readonly ArrayBufferWriter<byte> _joined = new();
    private readonly string _path;
    private int _previous;

    public KeyColumn(string path, IEnumerable<int> columns)
    {
        _path = path;
        _columns = [.. columns];
    }

    /// <summary>For each number, the cells of these columns in the first row that had it.</summary>
    public IReadOnlyList<Cell[]> Values => _values;

    public int NumberOf(IRecords row)
    {
        var key = _columns.Length == 1 ? row.Bytes(_columns[0]) : Join(row);

        // In a sorted table, a row's key is nearly always the one before or the next in order, which saves hashing it.
        if (_previous < _keys.Count && key.SequenceEqual(_keys[_previous]))
        {
            return _previous;
        }

        if (_previous + 1 < _keys.Count && key.SequenceEqual(_keys[_previous + 1]))
        {
            return ++_previous;
        }

        if (!_numbers.TryGetValue(key, out _previous))
        {
            _previous = Add(key.ToArray(), row.Cells());
        }

        return _previous;
    }

    private int Add(byte[] key, Cell[] cells)
    {
        if (_keys.Count == Limits.DistinctLabels)
        {
            throw new InputException(
                $"{_path}, line {cells[0].Row}",
                $"column {_columns[0] + 1} has more than the limit of {Limits.DistinctLabels} different values. Check 'columns'.");
        }

        _numbers.Dictionary.Add(key, _keys.Count);
        _keys.Add(key);
        _values.Add(Array.ConvertAll(_columns, column => cells.At(column)));
        return _keys.Count - 1;
    }

    private ReadOnlySpan<byte> Join(IRecords row)
    {
        _joined.ResetWrittenCount();
        foreach (var column in _columns)
        {
            _joined.Write(row.Bytes(column));
            _joined.Write("\0"u8);
        }

        return _joined.WrittenSpan;
    }

    private sealed class BytesComparer : IEqualityComparer<byte[]>, IAlternateEqualityComparer<ReadOnlySpan<byte>, byte[]>
    {
        public bool Equals(byte[]? x, byte[]? y) => x.AsSpan().SequenceEqual(y);

        public bool Equals(ReadOnlySpan<byte> alternate, byte[] other) => alternate.SequenceEqual(other);

        public int GetHashCode(byte[] obj) => GetHashCode(obj.AsSpan());

        public int GetHashCode(ReadOnlySpan<byte> alternate)
        {
            var hash = default(HashCode);
            hash.AddBytes(alternate);
            return hash.ToHashCode();
        }

        public byte[] Create(ReadOnlySpan<byte> alternate) => alternate.ToArray();
    }
}
