using System.Runtime.InteropServices;

namespace EpiFlow.Models.Kernels;

/// <summary>
/// Zeroed memory for the kernels, aligned to cache lines and never moved. It lasts as long as the arena is reachable, so a public
/// method that works through its pointers ends with <see cref="GC.KeepAlive"/>.
/// </summary>
internal sealed unsafe class Arena
{
    private const int Alignment = 64;
    private const int SmallestSlab = 1 << 16;

    private readonly List<long[]> _slabs = [];
    private byte* _next;
    private byte* _end;

    public T* Allocate<T>(long count)
        where T : unmanaged
    {
        var bytes = ((count * sizeof(T)) + Alignment - 1) / Alignment * Alignment;
        if (bytes > _end - _next)
        {
            var slab = GC.AllocateArray<long>(checked((int)((Math.Max(bytes, SmallestSlab) + Alignment) / sizeof(long))), pinned: true);
            _slabs.Add(slab);
            var start = (byte*)Marshal.UnsafeAddrOfPinnedArrayElement(slab, 0);
            _next = (byte*)(((nuint)start + Alignment - 1) / Alignment * Alignment);
            _end = start + ((long)slab.Length * sizeof(long));
        }

        _next += bytes;
        return (T*)(_next - bytes);
    }

    public T* Copy<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        var copy = Allocate<T>(values.Length);
        values.CopyTo(new(copy, values.Length));
        return copy;
    }
}
