using System.Numerics;
using System.Runtime.CompilerServices;

namespace EpiFlow.Models.Kernels;

/// <summary>
/// Arithmetic on cohort-by-cohort blocks. A block is cut into panels one register wide, each stored row after row, so that the
/// inner loops read memory in order. Columns beyond the last cohort hold zeros.
/// </summary>
internal readonly unsafe struct BlockKernel<T, TLanes>(int size)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private const int TileRows = Tile<T, TLanes>.Rows;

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
            var row = (nint)0;
            var at = column * size;
            for (; row + TileRows <= size; row += TileRows, at += TileRows * TLanes.Count)
            {
                var tile = default(Tile<T, TLanes>);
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
            var row = (nint)0;
            var at = column * size;
            var panel = right + at;
            for (; row + TileRows <= size; row += TileRows, at += TileRows * TLanes.Count)
            {
                var tile = default(Tile<T, TLanes>);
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
        var size = _size;
        var side = Transposition.Side<T>();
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
}
