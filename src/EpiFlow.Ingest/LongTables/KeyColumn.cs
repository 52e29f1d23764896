using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
    private byte[]? _previousKey;

    public KeyColumn(string path, IEnumerable<int> columns)
    {
        _path = path;
        _columns = [.. columns];
    }

    /// <summary>For each number, the cells of these columns in the first row that had it.</summary>
    public IReadOnlyList<Cell[]> Values => _values;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NumberOf(RecordCursor row)
    {
        if (_columns.Length == 0 && _previousKey is not null)
        {
            return 0;
        }

        var key = _columns.Length == 1 ? row.Bytes(_columns[0]) : Join(row);
        if (_previousKey is null || !Same(key, _previousKey))
        {
            _previous = Find(key, row);
            _previousKey = _keys[_previous];
        }

        return _previous;
    }

    /// <summary>Dates and codes are so short that comparing their first and last words in place is faster than a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Same(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second) => first.Length == second.Length && first.Length switch
    {
        >= 8 and <= 16 => MemoryMarshal.Read<long>(first) == MemoryMarshal.Read<long>(second)
            && MemoryMarshal.Read<long>(first[^8..]) == MemoryMarshal.Read<long>(second[^8..]),
        >= 4 and < 8 => MemoryMarshal.Read<int>(first) == MemoryMarshal.Read<int>(second)
            && MemoryMarshal.Read<int>(first[^4..]) == MemoryMarshal.Read<int>(second[^4..]),
        _ => first.SequenceEqual(second),
    };

    private int Find(ReadOnlySpan<byte> key, RecordCursor row)
    {
        // In a sorted table, a key that is not the one before is nearly always the next in order, which saves hashing it.
        if (_previous + 1 < _keys.Count && Same(key, _keys[_previous + 1]))
        {
            return _previous + 1;
        }

        return _numbers.TryGetValue(key, out var number) ? number : Add(key.ToArray(), row.Cells());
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

    private ReadOnlySpan<byte> Join(RecordCursor row)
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
