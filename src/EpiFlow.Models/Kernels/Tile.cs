using System.Runtime.CompilerServices;

namespace EpiFlow.Models.Kernels;

/// <summary>Eight rows of a block's panel, held in registers.</summary>
internal unsafe struct Tile<T, TLanes>
    where T : unmanaged
    where TLanes : struct, ILanes<TLanes, T>
{
    // Eight independent sums hide the latency of a multiply-add and fit the registers of every processor.
    public const int Rows = 8;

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
