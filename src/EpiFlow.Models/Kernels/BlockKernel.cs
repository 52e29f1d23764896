using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiFlow.Models.Kernels;

/// <summary>A block scaled by a vector: each row, or each column, by its own factor.</summary>
internal readonly unsafe struct BlockTerm<T>(T* block, T* factors, bool byRow)
    where T : unmanaged
{
    public readonly T* Block = block;
    public readonly T* Factors = factors;
    public readonly bool ByRow = byRow;
}

/// <summary>
/// Arithmetic on cohort-by-cohort blocks. A block is cut into panels one register wide, each stored row after row, so that the
/// inner loops read memory in order. Columns beyond the last cohort hold zeros.
/// </summary>
internal readonly unsafe struct BlockKernel<T, TLanes>(int size)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    // Eight independent sums hide the latency of a multiply-add and fit the registers of every processor.
    private const int TileRows = 8;

    private readonly nint _size = size;

    /// <summary>The numbers that a block takes up.</summary>
    public int Length { get; } = (size + TLanes.Count - 1) / TLanes.Count * TLanes.Count * size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public nint Index(nint row, nint column)
    {
        var lane = column & (TLanes.Count - 1);
        return ((column - lane) * _size) + (row * TLanes.Count) + lane;
    }

    /// <summary>Sets a block to a sum of scaled blocks, which may include itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Combine(T* target, BlockTerm<T>* terms, int count)
    {
        var size = _size;
        var end = terms + count;
        for (nint column = 0; column < size; column += TLanes.Count)
        {
            var (row, at) = ((nint)0, column * size);
            for (; row + TileRows <= size; row += TileRows, at += TileRows * TLanes.Count)
            {
                var tile = default(Tile);
                for (var term = terms; term < end; term++)
                {
                    if (term->ByRow)
                    {
                        tile.AddByRow(term->Block + at, term->Factors + row);
                    }
                    else
                    {
                        tile.AddByColumn(term->Block + at, TLanes.Load(term->Factors + column));
                    }
                }

                tile.Store(target + at);
            }

            for (; row < size; row++, at += TLanes.Count)
            {
                var sum = default(TLanes);
                for (var term = terms; term < end; term++)
                {
                    var factor = term->ByRow ? TLanes.Broadcast(term->Factors[row]) : TLanes.Load(term->Factors + column);
                    sum = sum.Plus(TLanes.Load(term->Block + at), factor);
                }

                sum.Store(target + at);
            }
        }
    }

    /// <summary>
    /// Sets a block to, or adds to it, the first <paramref name="depth"/> columns of <paramref name="left"/> times that many rows of
    /// <paramref name="right"/>, which is a block too.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply(T* target, T* left, T* right, int depth, bool add)
    {
        var size = _size;
        for (nint column = 0; column < size; column += TLanes.Count)
        {
            var (row, at) = ((nint)0, column * size);
            var panel = right + at;
            for (; row + TileRows <= size; row += TileRows, at += TileRows * TLanes.Count)
            {
                var tile = default(Tile);
                if (add)
                {
                    tile.AddByColumn(target + at, TLanes.Broadcast(T.One));
                }

                for (nint first = 0; first < depth; first += TLanes.Count)
                {
                    var factors = left + (first * size) + (row * TLanes.Count);
                    var end = factors + Math.Min(TLanes.Count, depth - first);
                    for (var source = panel + (first * TLanes.Count); factors < end; factors++, source += TLanes.Count)
                    {
                        tile.AddOuter(factors, TLanes.Load(source));
                    }
                }

                tile.Store(target + at);
            }

            for (; row < size; row++, at += TLanes.Count)
            {
                var sum = add ? TLanes.Load(target + at) : default;
                for (nint k = 0; k < depth; k++)
                {
                    sum = sum.Plus(TLanes.Broadcast(left[Index(row, k)]), TLanes.Load(panel + (k * TLanes.Count)));
                }

                sum.Store(target + at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transpose(T* target, T* source)
    {
        var (size, side) = (_size, Transposition.Side<T>());
        var whole = side > 0 && TLanes.Count >= side ? size / side * side : 0;
        for (nint row = 0; row < whole; row += side)
        {
            for (nint column = 0; column < whole; column += side)
            {
                Transposition.Square(target + Index(column, row), source + Index(row, column), TLanes.Count);
            }
        }

        for (nint row = 0; row < size && whole < size; row++)
        {
            for (var column = row < whole ? whole : 0; column < size; column++)
            {
                target[Index(column, row)] = source[Index(row, column)];
            }
        }
    }

    /// <summary>Eight rows of a panel, held in registers.</summary>
    private struct Tile
    {
        private TLanes _0, _1, _2, _3, _4, _5, _6, _7;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddByColumn(T* rows, TLanes factor)
        {
            _0 = _0.Plus(factor, TLanes.Load(rows));
            _1 = _1.Plus(factor, TLanes.Load(rows + TLanes.Count));
            _2 = _2.Plus(factor, TLanes.Load(rows + (2 * TLanes.Count)));
            _3 = _3.Plus(factor, TLanes.Load(rows + (3 * TLanes.Count)));
            _4 = _4.Plus(factor, TLanes.Load(rows + (4 * TLanes.Count)));
            _5 = _5.Plus(factor, TLanes.Load(rows + (5 * TLanes.Count)));
            _6 = _6.Plus(factor, TLanes.Load(rows + (6 * TLanes.Count)));
            _7 = _7.Plus(factor, TLanes.Load(rows + (7 * TLanes.Count)));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddByRow(T* rows, T* factors)
        {
            _0 = _0.Plus(TLanes.Broadcast(factors[0]), TLanes.Load(rows));
            _1 = _1.Plus(TLanes.Broadcast(factors[1]), TLanes.Load(rows + TLanes.Count));
            _2 = _2.Plus(TLanes.Broadcast(factors[2]), TLanes.Load(rows + (2 * TLanes.Count)));
            _3 = _3.Plus(TLanes.Broadcast(factors[3]), TLanes.Load(rows + (3 * TLanes.Count)));
            _4 = _4.Plus(TLanes.Broadcast(factors[4]), TLanes.Load(rows + (4 * TLanes.Count)));
            _5 = _5.Plus(TLanes.Broadcast(factors[5]), TLanes.Load(rows + (5 * TLanes.Count)));
            _6 = _6.Plus(TLanes.Broadcast(factors[6]), TLanes.Load(rows + (6 * TLanes.Count)));
            _7 = _7.Plus(TLanes.Broadcast(factors[7]), TLanes.Load(rows + (7 * TLanes.Count)));
        }

        /// <summary>Adds one row, scaled by each number in a column of a panel.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void AddOuter(T* column, TLanes row)
        {
            _0 = _0.Plus(row, TLanes.Broadcast(column[0]));
            _1 = _1.Plus(row, TLanes.Broadcast(column[TLanes.Count]));
            _2 = _2.Plus(row, TLanes.Broadcast(column[2 * TLanes.Count]));
            _3 = _3.Plus(row, TLanes.Broadcast(column[3 * TLanes.Count]));
            _4 = _4.Plus(row, TLanes.Broadcast(column[4 * TLanes.Count]));
            _5 = _5.Plus(row, TLanes.Broadcast(column[5 * TLanes.Count]));
            _6 = _6.Plus(row, TLanes.Broadcast(column[6 * TLanes.Count]));
            _7 = _7.Plus(row, TLanes.Broadcast(column[7 * TLanes.Count]));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* rows)
        {
            _0.Store(rows);
            _1.Store(rows + TLanes.Count);
            _2.Store(rows + (2 * TLanes.Count));
            _3.Store(rows + (3 * TLanes.Count));
            _4.Store(rows + (4 * TLanes.Count));
            _5.Store(rows + (5 * TLanes.Count));
            _6.Store(rows + (6 * TLanes.Count));
            _7.Store(rows + (7 * TLanes.Count));
        }
    }
}
